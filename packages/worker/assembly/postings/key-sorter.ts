import { allocateInts, compareBytes, IntList, Ints } from '../../../common/assembly/lists';
import { ByteTable } from '../byte-table';

const FEW = 24;
/** A byte plus one, or 0 for a key that has ended. */
const DIGITS = 257;

/** Puts the ids of a table in the byte order of their keys, by a radix sort from the first byte. */
@unmanaged
export class KeySorter {
  private order: IntList = new IntList();
  private moved: IntList = new IntList();
  /** Ranges that are still to be sorted, as triples of from, to and how many bytes their keys share. */
  private pending: IntList = new IntList();
  private ends: Ints = allocateInts(DIGITS);

  constructor(private keys: ByteTable) {}

  sort(): Ints {
    const count = this.keys.size;
    const order = this.order.ensure(count);
    const pending = this.pending;
    this.moved.ensure(count);
    for (let id = 0; id < count; id++) order[id] = id;
    for (this.schedule(0, count, 0); pending.length > 0;) {
      pending.length -= 3;
      const range = pending.items.from(pending.length);
      if (range[1] - range[0] <= FEW) this.sortByInsertion(range[0], range[1]);
      else this.distribute(range[0], range[1], range[2]);
    }
    return order;
  }

  private schedule(from: i32, to: i32, depth: i32): void {
    this.pending.push(from);
    this.pending.push(to);
    this.pending.push(depth);
  }

  @inline
  private digitOf(id: i32, depth: i32): i32 {
    return depth < this.keys.sizeOf(id) ? (load<u8>(this.keys.addressOf(id) + depth) as i32) + 1 : 0;
  }

  /** Orders a range by the byte at `depth`, and schedules each stretch that shares one. */
  private distribute(from: i32, to: i32, depth: i32): void {
    const order = this.order.items;
    const moved = this.moved.items;
    const ends = this.ends.fill(0, DIGITS);
    for (let i = from; i < to; i++) {
      const digit = this.digitOf(order[i], depth);
      ends[digit] += 1;
    }
    for (let digit = 0, at = from; digit < DIGITS; digit++) {
      const count = ends[digit];
      if (count > 1) this.schedule(at, at + count, depth + 1);
      ends[digit] = at;
      at += count;
    }
    for (let i = from; i < to; i++) {
      const digit = this.digitOf(order[i], depth);
      moved[ends[digit]] = order[i];
      ends[digit] += 1;
    }
    order.from(from).copy(moved.from(from), to - from);
  }

  private sortByInsertion(from: i32, to: i32): void {
    const keys = this.keys;
    const order = this.order.items;
    for (let i = from + 1; i < to; i++) {
      const id = order[i];
      let at = i;
      for (; at > from; at--) {
        const other = order[at - 1];
        if (compareBytes(keys.addressOf(other), keys.sizeOf(other), keys.addressOf(id), keys.sizeOf(id)) < 0) break;
        order[at] = other;
      }
      order[at] = id;
    }
  }
}
