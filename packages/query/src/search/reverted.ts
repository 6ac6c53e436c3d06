import { revertMarks, UNDONE } from '../pages/reverts.js';
import type { Segment } from '../reader/segment.js';

/** Tells which versions `history` marks as reverted, by run. */
export class RevertedVersions {
  /** A run of the page asked about last, and how many of its versions come before that run. */
  private run = 0;
  private before = 0;

  constructor(private readonly segment: Segment) {}

  inRun(run: number): number[] {
    const { runs } = this.segment;
    const { part, until, times, parents } = runs.timeline(run);
    // A revert repeats a text.
    if (part === 0 && until === Infinity && parents.length === times.length) return [];
    if (this.run > run || this.run < run - part) [this.run, this.before] = [run - part, 0];
    for (; this.run < run; this.run++) this.before += runs.timeline(this.run).times.length;
    const marks = revertMarks(this.segment, run - part);
    const reverted: number[] = [];
    for (let version = 0; version < times.length; version++)
      if (marks[this.before + version] === UNDONE) reverted.push(version);
    return reverted;
  }
}
