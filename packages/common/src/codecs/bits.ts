// Reads the one code of ../../assembly/bits.ts that lists of labels use. They are read here and not in the query kernel,
// so that listing edits or titles does not start one.
import { damaged } from '../errors.js';

export class BitReader {
  private at: number;
  /** The last `unread` bits of this are still to come. */
  private byte = 0;
  private unread = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly start: number,
    private readonly end: number,
  ) {
    this.at = start;
  }

  rewind(): void {
    this.at = this.start;
    this.unread = 0;
  }

  /** Fills `values[from, to)`, which rise strictly within `[low, high]`. That range must have room for them. */
  increasing(values: Int32Array, from: number, to: number, low: number, high: number): void {
    while (from < to) {
      const middle = (from + to) >> 1;
      const value = (values[middle] = low + (middle - from) + this.bounded(high - low + 2 - (to - from)));
      if (from < middle) this.increasing(values, from, middle, low, value - 1);
      from = middle + 1;
      low = value + 1;
    }
  }

  private bounded(range: number): number {
    const width = 31 - Math.clz32(range);
    const shortCodes = ((2 << width) - range) | 0;
    const code = this.read(width);
    return code < shortCodes ? code : 2 * code + this.read(1) - shortCodes;
  }

  /** Up to 31 bits. */
  private read(width: number): number {
    let value = 0;
    while (width > this.unread) {
      if (this.at === this.end) throw damaged('a list runs past its end');
      value = (value << this.unread) | (this.byte & ((1 << this.unread) - 1));
      width -= this.unread;
      this.byte = this.bytes[this.at++];
      this.unread = 8;
    }
    this.unread -= width;
    return (value << width) | ((this.byte >> this.unread) & ((1 << width) - 1));
  }
}
