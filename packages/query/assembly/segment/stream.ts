import { IntList, Ints } from '../../../common/assembly/lists';
import { Weave } from '../../../common/assembly/weave-reader';

/**
 * A run's stream, in which a query marks where its words are. A position holds `stamp` plus the number of the word
 * there, and anything lower is left from before: raising the stamp clears the whole stream in one step.
 */
@unmanaged
export class Stream {
  stamp: i32 = 0;
  private highest: i32 = 0;
  private list: IntList = new IntList();

  @inline
  get marks(): Ints {
    return this.list.items;
  }

  clear(tokens: i32): void {
    if (this.highest >= 1 << 30) this.highest = this.list.length = 0;
    this.stamp = this.highest;
    this.list.extend(tokens);
  }

  mark(number: i32, positions: IntList): void {
    assert(number > 0);
    const items = positions.items;
    const marks = this.marks;
    const mark = this.stamp + number;
    this.highest = max(this.highest, mark);
    for (let i = 0, length = positions.length; i < length; i++) marks[items[i]] = mark;
  }

  /** Lists the marks in one state's text, in order: pairs of a position in that text and a word's number. */
  listMarks(weave: Weave, state: i32, found: IntList): IntList {
    const starts = weave.starts;
    const marks = this.marks;
    const stamps = i32x4.splat(this.stamp);
    const presence = weave.presence.from(state >> 5);
    found.length = 0;
    for (let slot = 0, position = 0; slot < weave.slots; slot++) {
      if ((presence[slot * weave.words] & (1 << state)) === 0) continue;
      const start = starts[weave.fragmentOf[slot]];
      const end = starts[weave.fragmentOf[slot] + 1];
      for (let base = start; base < end; base += 4) {
        // A bit for each of four positions that is marked.
        let marked = i32x4.bitmask(i32x4.gt_s(v128.load(marks.address(base)), stamps));
        for (; marked !== 0 && base + ctz(marked) < end; marked &= marked - 1) {
          found.push(position + base + ctz(marked) - start);
          found.push(marks[base + ctz(marked)] - this.stamp);
        }
      }
      position += end - start;
    }
    return found;
  }
}
