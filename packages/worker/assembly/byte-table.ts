import { ByteList, IntList, sharedLength } from '../../common/assembly/lists';

const MIN_SLOT_BITS = 7;
export const WORD_BYTES = 8;
/** Odd numbers whose bits look random. Multiplying by one mixes every bit of a number into its high bits. */
const MIX_WORD: u64 = 0x9e3779b97f4a7c15;
const MIX_MARK: u64 = 0xd6e8feb86659fd93;

/** A string of up to WORD_BYTES stands in its slot whole, so that finding it takes one read from memory and not three. */
@unmanaged
class Slot {
  /** The bytes of a short string, or the hash of a long one. */
  mark: u64;
  /** 0 in a free slot. */
  size: i32;
  id: i32;
}

const SLOT_BYTES = offsetof<Slot>() as i32;

/** Numbers distinct byte strings, none empty, in order of arrival, and keeps them end to end. Equality is decided on the bytes. */
@unmanaged
export class ByteTable {
  bytes: ByteList = new ByteList();
  /** String i starts at `starts[i]` and ends where the next starts. */
  starts: IntList = new IntList();
  size: i32 = 0;
  /** Only the first 2^slotBits are in use, so that clearing a small table is cheap. */
  private slots: ByteList = new ByteList();
  private slotBits: i32 = 0;
  /** A copy of each slot in use, for moving to more. */
  private used: ByteList = new ByteList();
  private seed: u64;

  /** Ids never depend on the hash, so a random seed costs no determinism and foils input built to collide. */
  constructor(hashSeed: u32) {
    this.seed = (hashSeed as u64) * MIX_WORD;
    this.clear();
  }

  /** A string has three slots on average. */
  get memory(): i32 {
    return this.bytes.length + (4 + 3 * SLOT_BYTES) * this.size + this.used.length;
  }

  @inline
  addressOf(id: i32): usize {
    return this.bytes.data + this.starts.items[id];
  }

  @inline
  sizeOf(id: i32): i32 {
    return this.starts.items[id + 1] - this.starts.items[id];
  }

  /** It keeps slots for nearly as many strings as it had, since the next lot is mostly of that size. */
  clear(): void {
    const strings = this.used.length / SLOT_BYTES;
    const slotBits = max(MIN_SLOT_BITS, 33 - clz(strings - (strings >> 2)));
    this.size = this.bytes.length = this.starts.length = this.used.length = 0;
    this.starts.push(0);
    this.resize(slotBits);
  }

  /** Gives up the slots, as room for 32 bytes for each string. Nothing can be interned until the table is cleared. */
  lendSlots(): usize {
    return this.slots.refill(32 * this.size);
  }

  /** A new id for bytes that nobody will look for again, whether or not the table has them. */
  @inline
  append(address: usize, size: i32): i32 {
    this.bytes.raw(address, size);
    this.starts.push(this.bytes.length);
    return this.size++;
  }

  /** The id of the bytes, which is the old `size` if they are new. */
  intern(address: usize, size: i32): i32 {
    assert(size > 0);
    const mark = this.markOf(address, size);
    let slot = this.homeOf(mark);
    for (; slot.size !== 0; slot = this.slotAfter(slot)) {
      if (slot.mark !== mark || slot.size !== size) continue;
      if (size <= WORD_BYTES || sharedLength(this.addressOf(slot.id), address, size) === size) return slot.id;
    }
    return this.add(slot, mark, address, size);
  }

  /** The same for the first `size` bytes of a word, which most terms fit. */
  @inline
  internShort(word: u64, size: i32): i32 {
    assert(size > 0 && size <= WORD_BYTES);
    const mark = word & (u64.MAX_VALUE >> (64 - 8 * size));
    let slot = this.homeOf(mark);
    for (; slot.size !== 0; slot = this.slotAfter(slot)) if (slot.mark === mark && slot.size === size) return slot.id;
    slot.mark = mark;
    return this.add(slot, mark, changetype<usize>(slot), size);
  }

  /** A string is taken as whole words, and a tail of one to eight bytes that is read as a word and masked. */
  @inline
  private markOf(address: usize, size: i32): u64 {
    let mixed: u64 = 0;
    let at = 0;
    for (; at + WORD_BYTES < size; at += WORD_BYTES) {
      mixed = (mixed ^ this.seed ^ load<u64>(address + at)) * MIX_WORD;
      mixed ^= mixed >> 29;
    }
    return mixed ^ (load<u64>(address + at) & (u64.MAX_VALUE >> (64 - 8 * (size - at))));
  }

  /** By the high bits of a product, which are the best mixed. */
  @inline
  private homeOf(mark: u64): Slot {
    const place = (((mark ^ this.seed) * MIX_MARK) >> (64 - this.slotBits)) as usize;
    return changetype<Slot>(this.slots.data + place * SLOT_BYTES);
  }

  @inline
  private slotAfter(slot: Slot): Slot {
    const next = changetype<usize>(slot) + SLOT_BYTES;
    return changetype<Slot>(next < this.slots.data + this.slots.length ? next : this.slots.data);
  }

  private add(slot: Slot, mark: u64, address: usize, size: i32): i32 {
    const id = this.append(address, size);
    slot.mark = mark;
    slot.size = size;
    slot.id = id;
    const copy = changetype<Slot>(this.used.reserve(SLOT_BYTES));
    copy.mark = mark;
    copy.size = size;
    copy.id = id;
    this.used.length += SLOT_BYTES;
    if (this.used.length * 2 > this.slots.length) this.resize(this.slotBits + (this.slotBits < 15 ? 2 : 1));
    return id;
  }

  private resize(slotBits: i32): void {
    const bytes = SLOT_BYTES << slotBits;
    memory.fill(this.slots.refill(bytes), 0, bytes);
    this.slotBits = slotBits;
    for (let old = this.used.data; old < this.used.data + this.used.length; old += SLOT_BYTES) {
      let slot = this.homeOf(changetype<Slot>(old).mark);
      while (slot.size !== 0) slot = this.slotAfter(slot);
      v128.store(changetype<usize>(slot), v128.load(old));
    }
  }
}
