// Which segments an update merges into the one that it writes. docs/internals/updates.md states the same rules.
import { addCounts, noCounts, type Counts, type Manifest, type SegmentInfo } from '@vedic/common';

export interface MergePolicy {
  /** The share of an index's bytes that may be dead. */
  deadShare: number;
  /** How many segments there may be. */
  segments: number;
  /** Whether a merge also takes the segments that are not much larger than what it writes anyway. */
  bySize: boolean;
}

export const MERGE_POLICY: MergePolicy = { deadShare: 0.1, segments: 4, bySize: true };
const LEAST_RATIO = 2;

interface Candidate {
  segment: SegmentInfo;
  deadBytes: number;
  liveBytes: number;
}

/** A page takes bytes for its length and for its edits, in about equal parts. */
function shareOf(part: Counts, whole: Counts): number {
  const ofVersions = part.versions / whole.versions;
  if (part.pages === whole.pages || whole.meanLengthSum === 0) return ofVersions;
  return (ofVersions + part.meanLengthSum / whole.meanLengthSum) / 2;
}

/** `killed` has the pages that die in this update, and `ownBytes` is about what it writes without any merge. */
export function segmentsToMerge(
  { segments, ledger }: Manifest,
  killed: { segment: string; counts: Counts }[],
  ownBytes: number,
  policy: MergePolicy,
): SegmentInfo[] {
  let freshBytes = ownBytes;
  const staying = segments.map((segment): Candidate => {
    const dying = killed.filter((list) => list.segment === segment.id).map(({ counts }) => counts);
    const share = shareOf(addCounts([ledger?.dead[segment.id]?.counts ?? noCounts(), ...dying]), segment.counts);
    const bytes = Object.values(segment.sections).reduce((sum, size) => sum + size, 0);
    return { segment, deadBytes: bytes * share, liveBytes: bytes * (1 - share) };
  });
  const total = (kind: 'deadBytes' | 'liveBytes'): number => staying.reduce((sum, each) => sum + each[kind], 0);
  const mergeWhile = (order: (a: Candidate, b: Candidate) => number, isDue: (first: Candidate) => boolean): void => {
    for (staying.sort(order); staying.length > 0 && isDue(staying[0]);) freshBytes += staying.shift()!.liveBytes;
  };
  mergeWhile(
    (a, b) => b.deadBytes * a.liveBytes - a.deadBytes * b.liveBytes,
    ({ liveBytes }) =>
      liveBytes === 0 || total('deadBytes') > policy.deadShare * (total('deadBytes') + total('liveBytes') + freshBytes),
  );
  // Most updates merge nothing, and leave it to one that must.
  const mustMerge = freshBytes > ownBytes || (freshBytes > 0 && staying.length >= policy.segments);
  // Sizes that rise by this ratio span the way from the update to the whole index, at the least cost of rewriting.
  const ratio = policy.bySize ? Math.max(LEAST_RATIO, (total('liveBytes') / freshBytes) ** (1 / policy.segments)) : 0;
  mergeWhile(
    (a, b) => a.liveBytes - b.liveBytes,
    ({ liveBytes }) => mustMerge && (liveBytes < ratio * freshBytes || staying.length >= policy.segments),
  );
  return segments.filter((segment) => !staying.some((each) => each.segment === segment));
}
