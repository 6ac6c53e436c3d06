// Reads the codes of bits.ts.
import { BigEndian } from './byte-order';
import { check } from './damage';
import { ByteList, Ints } from './lists';

@unmanaged
export class BitReader {
  /** In bits, like `end`. */
  at: i32 = 0;
  private end: i32 = 0;
  private bytes: usize = 0;

  /** Reads from this list, until it grows. A code that starts past its end is damage. */
  @inline
  use(source: ByteList): void {
    assert(source.length < 1 << 28);
    this.bytes = source.data;
    this.end = source.length << 3;
  }

  /** The next 57 bits or more, at the top. */
  @inline
  peek(): u64 {
    check((this.at as u32) <= (this.end as u32));
    return BigEndian.load(this.bytes + (this.at >>> 3)) << (this.at & 7);
  }

  @inline
  read(width: i32): i32 {
    assert(width >= 0 && width <= 32);
    // In two shifts, since one by 64 would shift by nothing.
    const value = (this.peek() >> 1) >> (63 - width);
    this.at += width;
    return value as i32;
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

  /** Truncated binary: the lowest `short` values take one bit less than the rest. */
  @inline
  bounded(range: i32): i32 {
    assert(range > 0);
    const width = 31 - clz(range);
    const short = (2 << width) - range;
    const long = (this.peek() >> (63 - width)) as i32;
    const isShort = long >> 1 < short;
    this.at += width + 1 - (isShort as i32);
    return select(long >> 1, long - short, isShort);
  }

  /** Binary interpolative coding of `values[from, to)`, within `[low, high]`. */
  increasing(values: Ints, from: i32, to: i32, low: i32, high: i32): void {
    assert(high - low + 1 >= to - from);
    while (from < to) {
      const range = high - low + 2 - (to - from);
      if (range === 1) {
        for (; from < to; from++, low++) values[from] = low;
        return;
      }
      const middle = (from + to) >> 1;
      const value = low + (middle - from) + this.bounded(range);
      values[middle] = value;
      if (middle - from === 1) values[from] = low + this.bounded(value - low);
      else if (from < middle) this.increasing(values, from, middle, low, value - 1);
      from = middle + 1;
      low = value + 1;
    }
  }
}
