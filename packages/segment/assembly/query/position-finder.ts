import { IntList, List } from '../../../common/assembly/lists';
import { Arena } from '../arena';
import { Run } from './run';
import { Word } from './word';

/** A 64-bit load gives at least this many bits, wherever in a byte they start. */
const WINDOW_BITS = 56;

/** Finds where some words stand in the text of one state. */
@unmanaged
export class PositionFinder {
  /** A bit for each position of the stream that has one of the words. */
  private flags: IntList;
  private fragments: IntList;
  private found: IntList;

  constructor(
    arena: Arena,
    private words: List<Word>,
  ) {
    this.flags = arena.intList();
    this.fragments = arena.intList();
    this.found = arena.intList();
  }

  /** Pairs of a position in the text and a word's number, in order. */
  list(run: Run, state: i32): IntList {
    this.mark(run);
    const weave = run.weave;
    const starts = weave.starts;
    const stream = run.segment.stream;
    const flags = this.flags.items.address(0);
    const count = weave.listFragments(state, this.fragments).length;
    const fragments = this.fragments.items;
    const found = this.found;
    found.length = 0;
    for (let i = 0, position = 0; i < count; i++) {
      const start = starts[fragments[i]];
      const end = starts[fragments[i] + 1];
      for (let base = start; base < end; base += WINDOW_BITS) {
        const inFragment = ((1 as u64) << min(WINDOW_BITS, end - base)) - 1;
        for (let rest = (load<u64>(flags + (base >> 3)) >> (base & 7)) & inFragment; rest !== 0; rest &= rest - 1) {
          const at = base + (ctz(rest) as i32);
          found.push(position + at - start);
          found.push(stream.marks[at] - stream.stamp);
        }
      }
      position += end - start;
    }
    return found;
  }

  private mark(run: Run): void {
    const stream = run.segment.stream;
    const flagWords = (run.streamTokens >> 5) + 1;
    const flags = this.flags.ensure(flagWords).zero(flagWords);
    stream.clear(run.streamTokens);
    for (let i = 0; i < this.words.length; i++) {
      const word = this.words.at(i);
      if (!word.yields(run.number)) continue;
      const positions = word.positions();
      stream.mark(word.number, positions);
      const items = positions.items;
      for (let j = 0, length = positions.length; j < length; j++) flags[items[j] >> 5] |= 1 << items[j];
    }
  }
}
