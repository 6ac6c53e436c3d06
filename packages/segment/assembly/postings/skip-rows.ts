import { check } from '../../../common/assembly/damage';
import { ByteList } from '../../../common/assembly/lists';
import {
  OFFSET_BYTES,
  SKIP_CHUNK,
  SKIP_IMPACT,
  SKIP_LAST_RUN,
  SKIP_ROW_BYTES,
} from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Lists } from './lists';

const HELD_ROWS = 256;
/** Some earlier rows are held too, since a galloping search overshoots and steps back. */
const ROWS_BEHIND = 32;

/** The skip rows of one list. It holds a copy of those around the last that was asked for. */
@unmanaged
export class SkipRows {
  count: i32 = 0;
  private start: u64 = 0;
  private held: ByteList;
  private firstHeld: i32 = 0;

  constructor(
    arena: Arena,
    private lists: Lists,
  ) {
    this.held = arena.byteList();
  }

  open(start: u64, count: i32): void {
    this.start = start;
    this.count = count;
    this.held.length = this.firstHeld = 0;
  }

  /** Where the chunk starts in the postings section. */
  @inline
  offsetOf(chunk: i32): u64 {
    return load<u64>(this.rowOf(chunk), SKIP_CHUNK) & (u64.MAX_VALUE >> (64 - 8 * OFFSET_BYTES));
  }

  @inline
  lastRunOf(chunk: i32): i32 {
    const last = load<u32>(this.rowOf(chunk), SKIP_LAST_RUN);
    check(last < (this.lists.runs.count as u32));
    return last;
  }

  @inline
  bestImpactOf(chunk: i32): i32 {
    return load<u8>(this.rowOf(chunk), SKIP_IMPACT);
  }

  /** The first chunk from `low` on that reaches `target`, or `count`, by galloping and then binary search. */
  find(low: i32, target: i32): i32 {
    let high = low;
    for (let step = 1; high < this.count && this.lastRunOf(high) < target; high += step, step *= 2) low = high + 1;
    for (high = min(high, this.count); low < high;) {
      const middle = (low + high) >> 1;
      if (this.lastRunOf(middle) < target) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  @inline
  private rowOf(chunk: i32): usize {
    assert(chunk >= 0 && chunk < this.count);
    if (((chunk - this.firstHeld) as u64) * SKIP_ROW_BYTES >= (this.held.length as u64)) this.holdAround(chunk);
    return this.held.data + (chunk - this.firstHeld) * SKIP_ROW_BYTES;
  }

  private holdAround(chunk: i32): void {
    this.firstHeld = max(0, chunk - ROWS_BEHIND);
    const size = min(HELD_ROWS, this.count - this.firstHeld) * SKIP_ROW_BYTES;
    this.lists.skips.copy(this.start + (this.firstHeld as u64) * SKIP_ROW_BYTES, size, this.held.refill(size));
  }
}
