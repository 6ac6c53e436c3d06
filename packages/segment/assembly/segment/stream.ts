import { IntList, Ints } from '../../../common/assembly/lists';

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
}
