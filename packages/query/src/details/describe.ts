import { formatTime, NO_STATE } from '@vedic/common';
import type { Links } from '../pages/links.js';
import type { Segment } from '../reader/segment.js';
import type { Candidate, Matcher } from '../search/matcher.js';
import type { Hit } from '../search/types.js';
import type { Period } from './types.js';
import { snippetOf } from './snippet.js';

export function toHit(
  segment: Segment,
  { run, version, bm25, score, firstMatch }: Candidate,
  withFirstMatch: boolean,
): Hit {
  const { pageId, title, namespace, revisionIds, times } = segment.runs.timeline(run);
  const hit: Hit = {
    pageId,
    title,
    namespace,
    revisionId: revisionIds[version],
    timestamp: formatTime(times[version]),
    bm25,
    score,
  };
  if (withFirstMatch) hit.firstMatch = formatTime(firstMatch);
  return hit;
}

function periodsOf(segment: Segment, matcher: Matcher, firstRun: number): Period[] {
  const periods: Period[] = [];
  let open: Period | null = null;
  for (let run = firstRun, end = segment.runs.pageEnd(firstRun); run < end; run++) {
    const timeline = segment.runs.timeline(run);
    matcher.matchAll(run);
    timeline.states.forEach((state, version) => {
      if (state === NO_STATE || matcher.holds(state) === (open !== null)) return;
      const time = formatTime(timeline.times[version]);
      if (open) open.to = time;
      open = open ? null : { from: time, to: null };
      if (open) periods.push(open);
    });
  }
  return periods;
}

/** Fills in what is only worth working out for the hits that are shown. */
export function addDetails(
  segment: Segment,
  matcher: Matcher,
  links: Links,
  candidates: readonly Candidate[],
  hits: Hit[],
): void {
  const inRunOrder = [...candidates.entries()].sort(([, a], [, b]) => a.run - b.run);
  matcher.rewind();
  for (const [index, { run, version }] of inRunOrder) {
    const hit = hits[index];
    const { contributor, comment } = segment.credits(run).read(version);
    const snippet = snippetOf(segment, matcher, run, segment.runs.timeline(run).states[version]);
    Object.assign(hit, { contributor, comment, url: links.revision(hit.title, hit.revisionId), snippet });
  }
  matcher.rewind();
  for (const [index, { run }] of inRunOrder) {
    const periods = periodsOf(segment, matcher, run - segment.runs.timeline(run).part);
    Object.assign(hits[index], { periods, matchesNow: periods.at(-1)?.to === null });
  }
}
