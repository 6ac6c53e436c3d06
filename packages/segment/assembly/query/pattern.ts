import { IntList, List } from '../../../common/assembly/lists';
import { Arena } from '../arena';
import { Stream } from '../segment/stream';
import { Run } from './run';
import { Word } from './word';

/** In place of a word's number. */
export const ANY_TOKEN = 0;

/** What a phrase looks for. */
@unmanaged
export class Pattern {
  /** The number of each word in turn. The first and the last are never ANY_TOKEN. */
  numbers: IntList;
  /** Its distinct words, the rarest first. */
  words: List<Word>;

  constructor(
    arena: Arena,
    /** How many other tokens may stand between its first word and its last. */
    public slop: i32,
  ) {
    this.numbers = arena.intList();
    this.words = arena.list<Word>();
  }

  add(word: Word): void {
    if (this.placeOf(word, 0) < 0) this.words.insertBy(word, (other) => other.cost);
    this.numbers.push(word.number);
  }

  /** The first place from `from` on that has this word, or -1. */
  placeOf(word: Word, from: i32): i32 {
    for (let place = from; place < this.numbers.length; place++)
      if (this.numbers.get(place) === word.number) return place;
    return -1;
  }

  wordAt(place: i32): Word {
    let i = 0;
    while (this.words.at(i).number !== this.numbers.get(place)) i++;
    return this.words.at(i);
  }

  /** A pattern that every match also has: the two rarest words, at their distance. */
  rarestPair(arena: Arena): Pattern {
    const rarest = this.words.at(0);
    const next = this.words.at(min(1, this.words.length - 1));
    const one = this.placeOf(rarest, 0);
    const other = this.placeOf(next, next === rarest ? one + 1 : 0);
    const pair = arena.own(new Pattern(arena, this.slop));
    pair.add(one < other ? rarest : next);
    for (let between = abs(other - one) - 1; between > 0; between--) pair.numbers.push(ANY_TOKEN);
    pair.add(one < other ? next : rarest);
    return pair;
  }

  /** Marks its words in the stream of a run that they have all just yielded. */
  mark(run: Run): Stream {
    const stream = run.segment.stream;
    stream.clear(run.streamTokens);
    for (let i = 0; i < this.words.length; i++) stream.mark(this.words.at(i).number, this.words.at(i).positions());
    return stream;
  }
}
