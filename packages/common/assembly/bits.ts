import { BigEndian } from './byte-order';
import { ByteList, Ints } from './lists';

/** Writes bits, most significant first. The last, partial byte is always in memory, padded with zeros. */
@unmanaged
export class BitWriter {
  bytes: ByteList = new ByteList();
  private pendingBits: i32 = 0;
  private pending: u64 = 0;

  @inline
  get bitLength(): i32 {
    return (this.bytes.length << 3) + this.pendingBits;
  }

  @inline
  clear(): void {
    this.bytes.length = 0;
    this.pendingBits = 0;
  }

  /** Up to 56 bits. */
  @inline
  write(value: u64, width: i32): void {
    assert(width <= 56 && value >> width === 0);
    // Eight bytes are stored, starting with the partial one, and only those that are now whole are counted.
    const bytes = this.bytes;
    const pending = (this.pending << width) | value;
    const bits = this.pendingBits + width;
    BigEndian.store(bytes.reserve(8), pending << (64 - bits));
    bytes.length += bits >> 3;
    this.pending = pending;
    this.pendingBits = bits & 7;
  }

  /** Elias gamma of `value + 1`: 0 is `1`, 1 is `010`, 2 is `011`, 3 is `00100`. */
  gamma(value: i32): void {
    const zeros = 31 - clz(value + 1);
    // Writing the value at twice its width gives the leading zeros too, if that fits one write.
    if (zeros > 24) this.write(0, zeros);
    this.write(value + 1, zeros > 24 ? zeros + 1 : 2 * zeros + 1);
  }

  /** The high bits as gamma, then `lowBits` plain bits. */
  expGolomb(value: i32, lowBits: i32): void {
    this.gamma(value >> lowBits);
    this.write(value & ((1 << lowBits) - 1), lowBits);
  }

  /** Truncated binary of a value below `range`; a range of one takes no bits. */
  @inline
  bounded(value: i32, range: i32): void {
    assert(value >= 0 && value < range);
    // The lowest values take `width` bits. The others take one more, and are moved up past those codes.
    const width = 31 - clz(range);
    const shortCodes = (2 << width) - range;
    const isLong = value >= shortCodes;
    this.write(value + select(shortCodes, 0, isLong), width + (isLong as i32));
  }

  copy(source: usize, bits: i32): void {
    for (; bits > 56; bits -= 56, source += 7) this.write(BigEndian.load(source) >> 8, 56);
    if (bits > 0) this.write(BigEndian.load(source) >> (64 - bits), bits);
  }

  /** Ends the last byte and returns the bytes. */
  pad(): ByteList {
    if (this.pendingBits > 0) this.bytes.length++;
    this.pendingBits = 0;
    return this.bytes;
  }

  /**
   * Writes `values[from, to)`, which rise strictly within `[low, high]`: the middle one, and then each half. See Moffat
   * and Stuiver, "Binary Interpolative Coding for Effective Index Compression" (2000).
   */
  increasing(values: Ints, from: i32, to: i32, low: i32, high: i32): void {
    while (from < to) {
      const middle = (from + to) >> 1;
      const value = values[middle];
      this.bounded(value - low - (middle - from), high - low + 2 - (to - from));
      if (middle - from === 1) this.bounded(values[from] - low, value - low);
      else if (from < middle) this.increasing(values, from, middle, low, value - 1);
      from = middle + 1;
      low = value + 1;
    }
  }
}
