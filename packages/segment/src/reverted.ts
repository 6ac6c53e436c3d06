import { isUndone, revertMarks, UNDONE } from './reverts.js';
import type { Segment } from './segment.js';

/** Tells which versions `history` marks as reverted, by run. */
export class RevertedVersions {
  /** A run of the page asked about last, and how many of its versions come before that run. */
  private run = 0;
  private before = 0;

  constructor(private readonly segment: Segment) {}

  /** By version; null where none can be. */
  private marksOf(run: number): Uint8Array | null {
    const { runs } = this.segment;
    const { part, until, times, parents } = runs.timeline(run);
    // A revert repeats a text.
    if (part === 0 && until === Infinity && parents.length === times.length) return null;
    if (this.run > run || this.run < run - part) [this.run, this.before] = [run - part, 0];
    for (; this.run < run; this.run++) this.before += runs.timeline(this.run).times.length;
    return revertMarks(this.segment, run - part).subarray(this.before, this.before + times.length);
  }

  has(run: number, version: number): boolean {
    const timeline = this.segment.runs.timeline(run);
    if (timeline.until === Infinity && version === timeline.times.length - 1) return false;
    return isUndone(this.segment, run, version);
  }

  /** A bit for each version. */
  inRun(run: number): Int32Array {
    const marks = this.marksOf(run) ?? [];
    const bits = new Int32Array((marks.length + 31) >> 5);
    for (let version = 0; version < marks.length; version++)
      if (marks[version] === UNDONE) bits[version >> 5] |= 1 << version;
    return bits;
  }
}
