import { allocateInts, ByteList, Ints } from './lists';

const FIRST_BITS = 10;

/** A hash map from non-negative integers to integers. A missing key has the value 0. */
@unmanaged
export class IntMap {
  /** Pairs of key + 1 and value. */
  private slots: Ints = allocateInts(2 << FIRST_BITS).fill(0, 2 << FIRST_BITS);
  private length: i32 = 2 << FIRST_BITS;
  private size: i32 = 0;
  private written: ByteList = new ByteList();

  clear(): void {
    this.slots.fill(0, this.length);
    this.size = 0;
  }

  @inline
  get(key: i32): i32 {
    return this.slots[this.find(key) + 1];
  }

  @inline
  add(key: i32, amount: i32): void {
    const slots = this.slots;
    const slot = this.find(key);
    slots[slot + 1] += amount;
    if (slots[slot] === 0) this.claim(slot, key);
  }

  /** The keys and values as varint pairs. */
  write(): ByteList {
    const slots = this.slots;
    const out = this.written;
    out.length = 0;
    for (let slot = 0; slot < this.length; slot += 2) {
      if (slots[slot] === 0) continue;
      out.varint(slots[slot] - 1);
      out.varint(slots[slot + 1]);
    }
    return out;
  }

  @inline
  private find(key: i32): i32 {
    const slots = this.slots;
    const mask = this.length - 2;
    // Multiplying by an odd number mixes the key into the product's high bits, and the shift brings those down.
    let slot = (((key as u32) * 0x9e3779b1) >> clz(mask)) & mask;
    while (slots[slot] !== key + 1 && slots[slot] !== 0) slot = (slot + 2) & mask;
    return slot;
  }

  private claim(slot: i32, key: i32): void {
    const old = this.slots;
    const length = this.length;
    old[slot] = key + 1;
    if (++this.size * 4 <= length) return;
    this.length = length * 2;
    this.slots = allocateInts(this.length).fill(0, this.length);
    for (let i = 0; i < length; i += 2) {
      if (old[i] !== 0) store<u64>(this.slots.address(this.find(old[i] - 1)), load<u64>(old.address(i)));
    }
    heap.free(changetype<usize>(old));
  }
}
