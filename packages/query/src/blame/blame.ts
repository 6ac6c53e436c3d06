import { formatTime, mergeSorted, NO_STATE, type CreditReader } from '@vedic/common';
import type { Call } from '../call/call.js';
import { wholeOption } from '../call/options.js';
import { parsePhrase } from '../language/parse-query.js';
import type { Segment } from '../reader/segment.js';
import { Matcher } from '../search/matcher.js';
import type { BlameOptions, BlameResult, BlameSummary, Change } from './types.js';
import type { Links } from '../pages/links.js';
import { PageSet } from '../pages/page-set.js';
import { revertMarks, UNDOING, UNDONE } from '../pages/reverts.js';

export interface PageBlame {
  summary: BlameSummary;
  changes: Change[];
}

function blamePage(segment: Segment, links: Links, matcher: Matcher, firstRun: number, endRun: number): Change[] {
  const changes: Change[] = [];
  let marks: Uint8Array | undefined;
  for (let run = firstRun, number = 0, before = 0; run < endRun; run++) {
    const timeline = segment.runs.timeline(run);
    const { pageId, title, states, revisionIds, times } = timeline;
    const copies = matcher.countCopies(run, timeline.parents.length);
    let credits: CreditReader | undefined;
    for (let version = 0; version < states.length; version++, number++) {
      const after = states[version] === NO_STATE ? before : (copies?.[states[version]] ?? 0);
      if (after === before) continue;
      const { contributor, comment } = (credits ??= segment.credits(run)).read(version);
      marks ??= revertMarks(segment, firstRun);
      const revisionId = revisionIds[version];
      changes.push({
        pageId,
        title,
        revisionId,
        timestamp: formatTime(times[version]),
        contributor,
        comment,
        before,
        after,
        reverted: marks[number] === UNDONE,
        revert: marks[number] === UNDOING,
        url: links.diff(title, revisionId),
      });
      before = after;
    }
  }
  return changes;
}

function* blamePages(segment: Segment, links: Links, matcher: Matcher, pages: PageSet): Generator<PageBlame> {
  const range = pages.runsOf(segment);
  for (let run = range.firstRun; (run = matcher.nextRun(run)) < range.endRun;) {
    const timeline = segment.runs.timeline(run);
    const endRun = segment.runs.pageEnd(run);
    const changes =
      segment.isLive(run) && pages.admits(timeline)
        ? blamePage(segment, links, matcher, run - timeline.part, endRun)
        : [];
    run = endRun;
    if (changes.length === 0) continue;
    const lastRemoved = changes.findLast(({ after, reverted }) => after === 0 && !reverted) ?? null;
    const { pageId, title } = timeline;
    yield {
      summary: { pageId, title, firstAdded: changes[0], lastRemoved, copiesNow: changes.at(-1)!.after },
      changes,
    };
  }
}

export function blameAll(call: Call<BlameOptions>, text: string): Iterable<PageBlame> {
  const { segments, links, format } = call.snapshot;
  const plan = { kind: 'phrase', terms: parsePhrase(text, format.tokenRule), slop: 0, scores: true } as const;
  const pages = new PageSet(call);
  return mergeSorted(
    segments.map((segment) => blamePages(segment, links, new Matcher(call, segment, plan), pages)),
    (a, b) => a.summary.pageId - b.summary.pageId,
  );
}

export function blame(call: Call<BlameOptions>, text: string): BlameResult {
  const limit = wholeOption('limit', call.options.limit, Infinity);
  const result: BlameResult = { changes: [], pages: [], truncated: false, notes: call.notes };
  for (const { summary, changes } of blameAll(call, text)) {
    const room = limit - result.changes.length;
    if (room > 0) result.pages.push(summary);
    for (const change of changes.slice(0, room)) result.changes.push(change);
    result.truncated = changes.length > room;
    if (result.truncated) break;
  }
  return result;
}
