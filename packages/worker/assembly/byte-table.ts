import { ByteList, IntList, sharedLength } from '../../common/assembly/lists';

const MIN_SLOT_BITS = 8;
/** Odd numbers whose bits look random. Multiplying by one mixes every bit of a number into its high bits. */
const MIX_WORD: u64 = 0x9e3779b97f4a7c15;
const MIX_TAIL: u64 = 0xd6e8feb86659fd93;

/** Numbers distinct byte strings, none empty, in order of arrival, and keeps them end to end. Equality is decided on the bytes. */
@unmanaged
export class ByteTable {
  bytes: ByteList = new ByteList();
  /** String i starts at `starts[i]` and ends where the next starts. */
  starts: IntList = new IntList();
  size: i32 = 0;
  /** Pairs of hash and id + 1. Only the first 2^slotBits pairs are in use, so that clearing a small table is cheap. */
  private slots: IntList = new IntList();
  private slotBits: i32 = 0;
  private hashes: IntList = new IntList();
  private seed: u64;

  /** Ids never depend on the hash, so a random seed costs no determinism and foils input built to collide. */
  constructor(hashSeed: u32) {
    this.seed = (hashSeed as u64) * MIX_WORD;
    this.clear();
  }

  get memory(): i32 {
    return this.bytes.length + 8 * this.size + (8 << this.slotBits);
  }

  @inline
  addressOf(id: i32): usize {
    return this.bytes.data + this.starts.items[id];
  }

  @inline
  sizeOf(id: i32): i32 {
    return this.starts.items[id + 1] - this.starts.items[id];
  }

  clear(): void {
    this.size = this.bytes.length = this.starts.length = this.hashes.length = 0;
    this.starts.push(0);
    this.resize(MIN_SLOT_BITS);
  }

  /** The id of the bytes, which is the old `size` if they are new. */
  intern(address: usize, size: i32): i32 {
    assert(size > 0);
    // The string is taken as whole words of eight bytes, and a tail of one to eight that is read as a word and masked.
    let mixed = this.seed + size;
    let tailAt = 0;
    for (; tailAt + 8 < size; tailAt += 8) {
      mixed = (mixed ^ load<u64>(address + tailAt)) * MIX_WORD;
      mixed ^= mixed >> 29;
    }
    const tailMask = u64.MAX_VALUE >> (64 - 8 * (size - tailAt));
    const tail = load<u64>(address + tailAt) & tailMask;
    const hash = (((mixed ^ tail) * MIX_TAIL) >> 32) as i32;

    const slots = this.slots.items;
    let slot = this.homeOf(hash);
    for (; slots[slot + 1] !== 0; slot = this.slotAfter(slot)) {
      const id = slots[slot + 1] - 1;
      if (slots[slot] !== hash || this.sizeOf(id) !== size) continue;
      const own = this.addressOf(id);
      if ((load<u64>(own + tailAt) & tailMask) !== tail) continue;
      if (tailAt === 0 || sharedLength(own, address, tailAt) === tailAt) return id;
    }
    slots[slot] = hash;
    slots[slot + 1] = ++this.size;
    this.bytes.raw(address, size);
    this.starts.push(this.bytes.length);
    this.hashes.push(hash);
    if (this.size * 2 > 1 << this.slotBits) this.resize(this.slotBits + (this.slotBits < 16 ? 2 : 1));
    return this.size - 1;
  }

  /** By the hash's high bits, which are the best mixed. */
  @inline
  private homeOf(hash: i32): i32 {
    return (hash >>> (32 - this.slotBits)) << 1;
  }

  @inline
  private slotAfter(slot: i32): i32 {
    return (slot + 2) & ((2 << this.slotBits) - 1);
  }

  private resize(slotBits: i32): void {
    const slots = this.slots.ensure(2 << slotBits).fill(0, 2 << slotBits);
    const hashes = this.hashes.items;
    this.slotBits = slotBits;
    for (let id = 0; id < this.size; id++) {
      let slot = this.homeOf(hashes[id]);
      while (slots[slot + 1] !== 0) slot = this.slotAfter(slot);
      slots[slot] = hashes[id];
      slots[slot + 1] = id + 1;
    }
  }
}
