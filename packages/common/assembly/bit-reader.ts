// Reads the codes of bits.ts.
import { BigEndian } from './byte-order';
import { check } from './damage';
import { ByteList, Ints } from './lists';

/** Decodes a truncated binary code from the top of `bits`. The lowest values below `range` take one bit less. */
export class TruncatedBinary {
  @inline
  static value(bits: u64, range: i32): i32 {
    const long = TruncatedBinary.long(bits, range);
    const shortCodes = TruncatedBinary.shortCodes(range);
    return select(long >> 1, long - shortCodes, long >> 1 < shortCodes);
  }

  @inline
  static width(bits: u64, range: i32): i32 {
    return 32 - clz(range) - ((TruncatedBinary.long(bits, range) >> 1 < TruncatedBinary.shortCodes(range)) as i32);
  }

  @inline
  private static long(bits: u64, range: i32): i32 {
    assert(range > 0);
    return (bits >> (32 + clz(range))) as i32;
  }

  @inline
  private static shortCodes(range: i32): i32 {
    return (2 << (31 - clz(range))) - range;
  }
}

/** The widest field that `fieldsAt` reads. With up to 7 bits before it in its first byte, it fits a 32-bit lane. */
export const MAX_FIELD_BITS = 25;

@unmanaged
export class BitReader {
  /** In bits, like `end`. */
  at: i32 = 0;
  private end: i32 = 0;
  private bytes: usize = 0;

  /** Reads from this list. Call it again if the list grows. A code that starts past the end counts as damage. */
  @inline
  use(source: ByteList): void {
    assert(source.length < 1 << 28);
    this.bytes = source.data;
    this.end = source.length << 3;
  }

  /** The next 57 bits or more, at the top. */
  @inline
  peek(): u64 {
    return this.peekAt(this.at);
  }

  @inline
  peekAt(at: i32): u64 {
    check((at as u32) <= (this.end as u32));
    return BigEndian.load(this.bytes + (at >>> 3)) << (at & 7);
  }

  @inline
  read(width: i32): i32 {
    assert(width >= 0 && width <= 32);
    // Two shifts, because WebAssembly treats a shift by 64 as a shift by 0.
    const value = (this.peek() >> 1) >> (63 - width);
    this.at += width;
    return value as i32;
  }

  /** Four fields of one width, from this bit on. Only the first need lie before the end. */
  @inline
  fieldsAt(at: i32, width: i32): v128 {
    assert(width >= 0 && width <= MAX_FIELD_BITS);
    check((at as u32) <= (this.end as u32));
    const starts = i32x4.add(i32x4.splat(at & 7), i32x4.mul(i32x4.splat(width), i32x4(0, 1, 2, 3)));
    // Each lane loads the four bytes at which its field starts, most significant first.
    const places = i32x4.add(i32x4.mul(i32x4.shr_u(starts, 3), i32x4.splat(0x01010101)), i32x4.splat(0x00010203));
    const lanes = i8x16.swizzle(v128.load(this.bytes + (at >>> 3)), places);
    // SIMD cannot shift each lane by its own amount, so each is multiplied by a power of two from this table.
    const powers = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
    const factors = i8x16.swizzle(powers, v128.or(v128.and(starts, i32x4.splat(7)), i32x4.splat(~0xff)));
    return i32x4.shr_u(i32x4.shr_u(i32x4.mul(lanes, factors), 1), 31 - width);
  }

  @inline
  gamma(): i32 {
    const bits = this.peek();
    const width = 2 * (clz(bits) as i32) + 1;
    if (width > 57) return this.longGamma();
    this.at += width;
    return ((bits >> (64 - width)) as i32) - 1;
  }

  private longGamma(): i32 {
    const zeros = clz(this.peek()) as i32;
    check(zeros <= 30);
    this.at += zeros;
    return this.read(zeros + 1) - 1;
  }

  @inline
  expGolomb(lowBits: i32): i32 {
    const high = this.gamma();
    check(high >> (30 - lowBits) === 0);
    return (high << lowBits) | this.read(lowBits);
  }

  @inline
  bounded(range: i32): i32 {
    const bits = this.peek();
    this.at += TruncatedBinary.width(bits, range);
    return TruncatedBinary.value(bits, range);
  }

  /** Binary interpolative coding of `values[from, to)`, within `[low, high]`. */
  @inline
  increasing(values: Ints, from: i32, to: i32, low: i32, high: i32): void {
    assert(high - low + 1 >= to - from);
    if (to - from === 1) values[from] = low + this.bounded(high - low + 1);
    else this.at = this.increasingAt(this.at, values, from, to, low, high);
  }

  /** Takes the bit position and returns the new one. That keeps it in a register, which `this.at` would not be. */
  private increasingAt(at: i32, values: Ints, from: i32, to: i32, low: i32, high: i32): i32 {
    while (from < to) {
      const range = high - low + 2 - (to - from);
      if (range === 1) {
        for (; from < to; from++, low++) values[from] = low;
        break;
      }
      const middle = (from + to) >> 1;
      let bits = this.peekAt(at);
      const value = low + (middle - from) + TruncatedBinary.value(bits, range);
      at += TruncatedBinary.width(bits, range);
      values[middle] = value;
      if (middle - from === 1) {
        bits = this.peekAt(at);
        values[from] = low + TruncatedBinary.value(bits, value - low);
        at += TruncatedBinary.width(bits, value - low);
      } else if (from < middle) at = this.increasingAt(at, values, from, middle, low, value - 1);
      from = middle + 1;
      low = value + 1;
    }
    return at;
  }
}
