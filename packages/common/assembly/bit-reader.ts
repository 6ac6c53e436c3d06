// Reads the codes of bits.ts.
import { BigEndian } from './byte-order';
import { Ints } from './lists';

/** Throws in the host. What passed its checksum can still be nonsense, and must not send a reader astray. */
declare function damage(): void;

export function check(isSound: bool): void {
  if (!isSound) damage();
}

@unmanaged
export class BitReader {
  bytes: usize = 0;
  at: i32 = 0;

  /** The next 57 bits or more, at the top. */
  @inline
  peek(): u64 {
    return BigEndian.load(this.bytes + (this.at >>> 3)) << (this.at & 7);
  }

  @inline
  read(width: i32): i32 {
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
    if (zeros > 30) damage();
    this.at += zeros;
    return this.read(zeros + 1) - 1;
  }

  @inline
  expGolomb(lowBits: i32): i32 {
    const high = this.gamma();
    if (high >> (30 - lowBits) !== 0) damage();
    return (high << lowBits) | this.read(lowBits);
  }

  @inline
  bounded(range: i32): i32 {
    const width = 31 - clz(range);
    const short = (2 << width) - range;
    const long = (this.peek() >> (63 - width)) as i32;
    const isShort = long >> 1 < short;
    this.at += width + 1 - (isShort as i32);
    return select(long >> 1, long - short, isShort);
  }

  /** The range must have room for them all. */
  increasing(values: Ints, from: i32, to: i32, low: i32, high: i32): void {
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
