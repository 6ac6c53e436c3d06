import { NO_BYTES } from '@vedic/common';
import { Gap, type ByteSource } from './source.js';

/** The smallest disk sector. XML allows no zero byte at all. */
const HOLE_BYTES = 512;
/** What follows a hole is given out in small parts, since each further hole cuts a part short. */
const REPLAY_BYTES = 16 * 1024;
const HOLE = new Gap('it has a stretch of zero bytes, as an unfinished download or a crash leaves', true);

/**
 * Reports a gap inside each long stretch of zeros, which would otherwise join the start of one revision to the end of
 * another. The zeros are passed on, so offsets stay as they are.
 */
export class HoleFinder implements ByteSource {
  /** How many zeros came last. */
  private zeros = 0;
  private isGapNext = false;
  private rest = NO_BYTES;

  constructor(private readonly source: ByteSource) {}

  async read(target: Buffer, at: number, size: number): Promise<number | Gap> {
    if (this.isGapNext) {
      this.isGapNext = false;
      return HOLE;
    }
    const replayed = this.rest.copy(target, at, 0, Math.min(size, REPLAY_BYTES));
    const got = replayed || (await this.source.read(target, at, size));
    if (got instanceof Gap) return got;
    const given = this.findHole(target, at, at + got) - at;
    if (replayed > 0) this.rest = this.rest.subarray(given);
    else if (given < got) this.rest = Buffer.from(target.subarray(at + given, at + got));
    return given;
  }

  close(): Promise<void> {
    return this.source.close();
  }

  /** Where a stretch becomes long enough, or `end`. Between stretches only one byte in HOLE_BYTES is looked at. */
  private findHole(bytes: Buffer, at: number, end: number): number {
    // Nearly every read has no zero at all, which Node.js sees far sooner than this loop.
    if (this.zeros === 0 && !bytes.subarray(at, end).includes(0)) return end;
    while (at < end) {
      if (this.zeros === 0) {
        const from = at;
        for (at = Math.min(end, at + HOLE_BYTES); at > from && bytes[at - 1 - this.zeros] === 0;)
          if (++this.zeros === at - from) break;
      } else this.zeros = bytes[at++] === 0 ? this.zeros + 1 : 0;
      if (this.zeros !== HOLE_BYTES) continue;
      this.isGapNext = true;
      return at;
    }
    return end;
  }
}
