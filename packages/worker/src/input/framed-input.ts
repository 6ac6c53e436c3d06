import { NO_BYTES } from '@vedic/common';
import { Gap, type ByteSource } from './source.js';

const READ_BYTES = 256 * 1024;
export const ENDS_EARLY = new Gap('the file ends early');

/** Packed bytes, for a decoder that reads their headers itself. */
export class FramedInput {
  /** Read and not yet used. */
  bytes = NO_BYTES;
  used = 0;

  constructor(private readonly source: ByteSource) {}

  async has(size: number): Promise<boolean> {
    while (this.bytes.length < size) {
      const buffer = Buffer.allocUnsafe(this.bytes.length + READ_BYTES);
      const kept = this.bytes.copy(buffer);
      const got = (await this.source.read(buffer, kept, READ_BYTES)) as number;
      if (got === 0) return false;
      this.bytes = buffer.subarray(0, kept + got);
    }
    return true;
  }

  drop(size: number): void {
    this.bytes = this.bytes.subarray(size);
    this.used += size;
  }

  async take(size: number): Promise<Buffer> {
    if (!(await this.has(size))) throw ENDS_EARLY;
    const taken = this.bytes.subarray(0, size);
    this.drop(size);
    return taken;
  }

  /** Returns false if the input ends first. */
  async dropUntil(test: (byte: number) => boolean): Promise<boolean> {
    while (await this.has(1)) {
      const at = this.bytes.findIndex(test);
      this.drop(at < 0 ? this.bytes.length : at);
      if (at >= 0) return true;
    }
    return false;
  }
}
