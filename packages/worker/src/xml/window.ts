import { Spares } from '@vedic/common';
import { Gap, type ByteSource } from '../input/source.js';

const READ_BYTES = 512 * 1024;
const buffers = new Spares(() => Buffer.allocUnsafeSlow(4 * READ_BYTES));

/** Thrown when an item runs past the window. The scanner then refills it and reads the item again. */
export const NEED_MORE = new Error('the item runs past the window');

/** The stretch of a dump that is in memory. */
export class Window {
  /** Exactly the bytes that are there. */
  bytes: Buffer;
  /** Offset of the first byte in the source. */
  base = 0;
  /** Whether the end or a gap comes next, so that looking further ahead is of no use. */
  isLast = false;
  private readonly usualBuffer = buffers.take();
  private buffer = this.usualBuffer;
  private waiting: Gap | null = null;

  constructor(private readonly source: ByteSource) {
    this.bytes = this.buffer.subarray(0, 0);
  }

  async close(): Promise<void> {
    buffers.giveBack(this.usualBuffer);
    await this.source.close();
  }

  /** Drops the bytes before `keepFrom` and reads more. It at least doubles what it kept, so that rereading stays linear. */
  async refill(keepFrom: number, maxBytes: number): Promise<'more' | 'end' | Gap> {
    const kept = this.bytes.length - keepFrom;
    const capacity = Math.min(kept + Math.max(kept, READ_BYTES), Math.max(kept, maxBytes) + READ_BYTES);
    const old = this.buffer;
    if (capacity > old.length) {
      this.buffer = Buffer.allocUnsafeSlow(capacity);
    }
    old.copy(this.buffer, 0, keepFrom, keepFrom + kept);
    this.base += keepFrom;

    let length = kept;
    while (!this.waiting && length < capacity && length <= 2 * kept) {
      const got = await this.source.read(this.buffer, length, capacity - length);
      if (got === 0) break;
      if (got instanceof Gap) this.waiting = got;
      else length += got;
    }
    this.bytes = this.buffer.subarray(0, length);
    // What is kept gets one more reading, as the last of its stretch.
    this.isLast = length === kept && kept > 0 && !this.isLast;
    if (length > kept || this.isLast) return 'more';
    const gap = this.waiting;
    this.waiting = null;
    return gap ?? 'end';
  }
}
