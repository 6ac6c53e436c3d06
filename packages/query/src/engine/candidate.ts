import type { Segment } from '@vedic/segment';

/** A page's hit. */
export interface Candidate {
  segment: Segment;
  run: number;
  version: number;
  bm25: number;
  score: number;
  /** Time of the page's first matching version in scope. */
  firstMatch: number;
  /** What hits are ordered by, highest first. */
  rank: number;
}

function pageIdOf({ segment, run }: Candidate): number {
  return segment.runs.timeline(run).pageId;
}

/** The lower page id breaks a tie. Within a segment, that is the lower run. */
export function byRank(a: Candidate, b: Candidate): number {
  return b.rank - a.rank || (a.segment === b.segment ? a.run - b.run : pageIdOf(a) - pageIdOf(b));
}
