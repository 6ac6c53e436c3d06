import { IntList } from '../../../common/assembly/lists';
import { Arena } from '../arena';
import { Pattern } from './pattern';
import { PositionFinder } from './position-finder';
import { Run } from './run';

const NEVER = i32.MAX_VALUE;

/** Finds a phrase with a wide slop, one state at a time. Unlike `PhraseWalker`, it costs the same at any slop. */
@unmanaged
export class SloppyPhrase {
  private finder: PositionFinder;
  /** By place in the pattern: the earliest that the rest of it can end, if it starts further on in the text. */
  private ends: IntList;

  constructor(
    arena: Arena,
    private pattern: Pattern,
  ) {
    this.finder = arena.own(new PositionFinder(arena, pattern.words));
    this.ends = arena.intList();
  }

  /** At how many positions it starts. */
  count(run: Run, state: i32): i32 {
    run.addWork(1 + (run.lengths[state] >> 4));
    const found = this.finder.list(run, state);
    const numbers = this.pattern.numbers.items;
    const last = this.pattern.numbers.length - 1;
    const ends = this.ends.ensure(last + 1);
    for (let place = 0; place <= last; place++) ends[place] = NEVER;
    let count = 0;
    for (let i = found.length - 2; i >= 0; i -= 2) {
      const position = found.get(i);
      const number = found.get(i + 1);
      for (let place = 0; place <= last; place++)
        if (numbers[place] === number) ends[place] = place === last ? position : ends[place + 1];
      if (numbers[0] === number && ends[0] !== NEVER && ends[0] - position - last <= this.pattern.slop) count++;
    }
    return count;
  }
}
