import { formatTime, NO_STATE } from '@vedic/common';
import type { Segment } from '@vedic/segment';
import type { Candidate } from '../../engine/candidate.js';
import type { Matcher } from '../../engine/matcher.js';
import type { Call } from '../../request/call.js';
import { Snippets } from './snippet.js';
import type { Hit, Period } from './types.js';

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
    const { states, times } = segment.runs.timeline(run);
    if (!matcher.matchAll(run) && !open) continue;
    for (let version = 0; version < states.length; version++) {
      if (states[version] === NO_STATE || matcher.holds(states[version]) === (open !== null)) continue;
      const time = formatTime(times[version]);
      if (open) open.to = time;
      open = open ? null : { from: time, to: null };
      if (open) periods.push(open);
    }
  }
  return periods;
}

/** Fills in what is only worth working out for the hits that are shown. */
export function addDetails(call: Call, matcher: Matcher, candidates: readonly Candidate[], hits: Hit[]): void {
  const { segment } = matcher;
  const snippets = new Snippets(call, matcher);
  const inRunOrder = [...candidates.entries()].sort(([, a], [, b]) => a.run - b.run);
  for (const [index, { run, version }] of inRunOrder) {
    const hit = hits[index];
    const { states, part } = segment.runs.timeline(run);
    const { contributor, comment } = segment.credits(run).read(version);
    hit.contributor = contributor;
    hit.comment = comment;
    hit.url = call.snapshot.links.revision(hit.title, hit.revisionId);
    hit.snippet = snippets.of(run, states[version]);
    hit.periods = periodsOf(segment, matcher, run - part);
    hit.matchesNow = hit.periods.at(-1)?.to === null;
  }
}
