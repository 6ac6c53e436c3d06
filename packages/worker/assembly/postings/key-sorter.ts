import { PREFIX_BYTES, prefixOf } from '../../../common/assembly/key-prefix';
import { allocateInts, compareBytes, IntList, Ints } from '../../../common/assembly/lists';
import { ByteTable } from '../byte-table';

const FEW = 24;
/** A byte plus one, or 0 for a key that has ended. */
const DIGITS = 257;

/** A key on its way to its place. It takes along its next eight bytes, so that the sort seldom goes back to the table. */
@unmanaged
class Entry {
  prefix: u64;
  id: i32;
  size: i32;

  @inline
  static at(list: usize, index: i32): Entry {
    return changetype<Entry>(list + index * offsetof<Entry>());
  }

  @inline
  get fields(): v128 {
    return v128.load(changetype<usize>(this));
  }

  @inline
  set fields(fields: v128) {
    v128.store(changetype<usize>(this), fields);
  }

  @inline
  digitAt(depth: i32): i32 {
    const byte = (this.prefix >> (56 - 8 * (depth % PREFIX_BYTES))) as u8;
    return select((byte as i32) + 1, 0, depth < this.size);
  }
}

/** Puts the ids of a table in the byte order of their keys, by a radix sort from the first byte. Equal keys keep their order. */
@unmanaged
export class KeySorter {
  /** Two lists of entries, in the memory of the table's slots. */
  private entries: usize = 0;
  private moved: usize = 0;
  private order: IntList = new IntList();
  /** Ranges that are still to be sorted, as triples of from, to and how many bytes their keys share. */
  private pending: IntList = new IntList();
  private ends: Ints = allocateInts(DIGITS);

  constructor(private keys: ByteTable) {}

  /** The table must be cleared before it takes another key. */
  sort(): Ints {
    const count = this.keys.size;
    const pending = this.pending;
    this.entries = this.keys.lendSlots();
    this.moved = this.entries + count * offsetof<Entry>();
    for (let id = 0; id < count; id++) {
      Entry.at(this.entries, id).id = id;
      Entry.at(this.entries, id).size = this.keys.sizeOf(id);
    }
    for (this.schedule(0, count, 0); pending.length > 0;) {
      pending.length -= 3;
      const range = pending.items.from(pending.length);
      if (range[2] % PREFIX_BYTES === 0) this.loadPrefixes(range[0], range[1], range[2]);
      if (range[1] - range[0] <= FEW) this.sortByInsertion(range[0], range[1]);
      else this.distribute(range[0], range[1], range[2]);
    }
    const order = this.order.ensure(count);
    for (let rank = 0; rank < count; rank++) order[rank] = Entry.at(this.entries, rank).id;
    return order;
  }

  private schedule(from: i32, to: i32, depth: i32): void {
    this.pending.push(from);
    this.pending.push(to);
    this.pending.push(depth);
  }

  private loadPrefixes(from: i32, to: i32, depth: i32): void {
    for (let i = from; i < to; i++) {
      const entry = Entry.at(this.entries, i);
      entry.prefix = depth < entry.size ? prefixOf(this.keys.addressOf(entry.id) + depth, entry.size - depth) : 0;
    }
  }

  /** Orders a range by the byte at `depth`, and schedules each stretch that shares one. */
  private distribute(from: i32, to: i32, depth: i32): void {
    const entries = this.entries;
    const ends = this.ends.fill(0, DIGITS);
    let lowest = DIGITS;
    let highest = 0;
    for (let i = from; i < to; i++) {
      const digit = Entry.at(entries, i).digitAt(depth);
      ends[digit] += 1;
      lowest = min(lowest, digit);
      highest = max(highest, digit);
    }
    for (let digit = lowest, at = from; digit <= highest; digit++) {
      const count = ends[digit];
      if (count > 1 && digit > 0) this.schedule(at, at + count, depth + 1);
      ends[digit] = at;
      at += count;
    }
    if (lowest === highest) return;
    for (let i = from; i < to; i++) {
      const digit = Entry.at(entries, i).digitAt(depth);
      Entry.at(this.moved, ends[digit]).fields = Entry.at(entries, i).fields;
      ends[digit] += 1;
    }
    for (let i = from; i < to; i++) Entry.at(entries, i).fields = Entry.at(this.moved, i).fields;
  }

  private sortByInsertion(from: i32, to: i32): void {
    const entries = this.entries;
    const held = Entry.at(this.moved, 0);
    for (let i = from + 1; i < to; i++) {
      held.fields = Entry.at(entries, i).fields;
      let at = i;
      for (; at > from && this.precedes(held, Entry.at(entries, at - 1)); at--)
        Entry.at(entries, at).fields = Entry.at(entries, at - 1).fields;
      Entry.at(entries, at).fields = held.fields;
    }
  }

  @inline
  private precedes(a: Entry, b: Entry): bool {
    if (a.prefix !== b.prefix) return a.prefix < b.prefix;
    return compareBytes(this.keys.addressOf(a.id), a.size, this.keys.addressOf(b.id), b.size) < 0;
  }
}
