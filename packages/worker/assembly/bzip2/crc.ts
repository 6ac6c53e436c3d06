// bzip2's CRC-32, highest bit first. WebAssembly has no carry-less multiplication, so long texts are shortened with XOR
// alone: x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the polynomial, and stays one with x^128 in the place of x.
// So a vector can be removed by adding it to the vectors 145, 183, 211 and 300 places on. The last 300 go through a table.
import { allocateInts, Ints } from '../../../common/assembly/lists';

const POLYNOMIAL: u32 = 0x04c11db7;
const REACH = 300 * 16;
/** Small enough to stay in the nearest cache. */
const WINDOW_BYTES = 4 * REACH;

@unmanaged
export class Crc {
  /** The remainder of each byte, and then of each byte with one, two and three zero bytes after it. */
  private table: Ints = allocateInts(4 * 256);
  /** The vectors that were removed last, and room for more. */
  private removed: usize = heap.alloc(REACH + WINDOW_BYTES);
  private rest: usize = heap.alloc(REACH);

  constructor() {
    for (let index = 0; index < 4 * 256; index++) {
      let remainder = (index < 256 ? index << 24 : this.table[index - 256]) as u32;
      for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ (remainder >> 31 ? POLYNOMIAL : 0);
      this.table[index] = remainder;
    }
  }

  /** The CRC of a text, from that of what comes before it; 0 for nothing. */
  update(before: u32, text: usize, size: i32): u32 {
    if (size < 2 * REACH) return ~this.divide(~before, text, size);
    const shortened = (size - REACH) & ~15;
    this.shorten(~before, text, shortened);
    return ~this.divide(this.divide(0, this.rest, REACH), text + shortened + REACH, size - shortened - REACH);
  }

  /** Removes the first `size` bytes, and leaves in `rest` what that makes of the next REACH. */
  private shorten(remainder: u32, text: usize, size: i32): void {
    const removed = this.removed;
    memory.fill(removed, 0, REACH);
    // From here the remainder reaches the text's first vector and no other.
    store<u32>(removed, bswap(remainder));
    for (let done = 0; done < size; done += WINDOW_BYTES) {
      const count = min(WINDOW_BYTES, size - done);
      fold(text + done, removed, removed + REACH, count);
      memory.copy(removed, removed + count, REACH);
    }
    memory.fill(removed + REACH, 0, REACH);
    fold(text + size, removed, this.rest, REACH);
  }

  private divide(remainder: u32, text: usize, size: i32): u32 {
    const table = this.table;
    const end = text + size;
    for (; text + 4 <= end; text += 4) {
      const word = remainder ^ bswap(load<u32>(text));
      remainder = table[768 + (word >> 24)] ^ table[512 + ((word >> 16) & 255)];
      remainder ^= table[256 + ((word >> 8) & 255)] ^ table[word & 255];
    }
    for (; text < end; text++) remainder = (remainder << 8) ^ table[(remainder >> 24) ^ load<u8>(text)];
    return remainder;
  }
}

/** `earlier` holds the removed vectors from REACH before `text` on. */
function fold(text: usize, earlier: usize, out: usize, size: i32): void {
  for (const end = text + size; text < end; text += 16, earlier += 16, out += 16) {
    const far = v128.xor(v128.load(earlier), v128.load(earlier, 89 * 16));
    const near = v128.xor(v128.load(earlier, 117 * 16), v128.load(earlier, 155 * 16));
    v128.store(out, v128.xor(v128.load(text), v128.xor(far, near)));
  }
}
