import { NO_STATE, type Timeline } from '@vedic/common';
import type { Segment } from '../reader/segment.js';
import { linkTwins, type PageText } from './twins.js';

/** A revert is soon if it undoes no more versions than MediaWiki tags as reverted, and none older than a month. */
const MAX_UNDONE = 15;
const MAX_DELAY = 30 * 86400;

export const UNDONE = 1;
export const UNDOING = 2;

/** Which versions of a page restore an earlier text, and which were soon undone. Versions go by their number in the page. */
export class Reverts {
  readonly revisionIds: number[] = [];
  /** By version: UNDONE, UNDOING or 0. */
  readonly marks: Uint8Array;
  /** The latest earlier version known to have the same text, or -1. */
  private readonly twins: number[] = [];
  /** The page's states, in order of run. */
  private readonly texts: PageText[] = [];

  constructor(
    private readonly segment: Segment,
    firstRun: number,
  ) {
    const { revisionIds, twins, texts } = this;
    const times: number[] = [];
    const atEdges: PageText[] = [];
    for (let run = firstRun, end = segment.runs.pageEnd(firstRun); run < end; run++) {
      const timeline = segment.runs.timeline(run);
      const [start, base] = [times.length, texts.length];
      for (let version = 0; version < timeline.states.length; version++) {
        const state = timeline.states[version];
        const number = times.push(timeline.times[version]) - 1;
        revisionIds.push(timeline.revisionIds[version]);
        if (state === NO_STATE) twins.push(-1);
        else {
          const text = (texts[base + state] ??= {
            run,
            state,
            tokens: timeline.lengths[state],
            first: number,
            last: -1,
          });
          twins.push(text.last);
          text.last = number;
        }
      }
      const isAtEdge = ({ first, last }: PageText): boolean =>
        first <= start + MAX_UNDONE || last >= times.length - 1 - MAX_UNDONE;
      atEdges.push(...texts.slice(base).filter(isAtEdge));
    }
    linkTwins(segment, atEdges, () => true, twins);

    this.marks = new Uint8Array(times.length);
    // From the newest back, so that in an edit war the side that stayed is not the one marked.
    for (let number = times.length - 1; number >= 0; number--) {
      const restored = this.restoredBy(number);
      if (restored < 0 || number - restored > MAX_UNDONE + 1 || times[number] - times[restored + 1] > MAX_DELAY)
        continue;
      this.marks.fill(UNDONE, restored + 1, number)[number] = UNDOING;
      number = restored + 1;
    }
  }

  /** For each version in `[from, to)`: the id of the revision that it restores, however long ago that was. */
  restoredIds(from: number, to: number): (number | null)[] {
    const upToThere = this.texts.filter(({ first }) => first < to);
    linkTwins(this.segment, upToThere, ({ first }) => first >= from, this.twins);
    return this.revisionIds.slice(from, to).map((_, i) => this.revisionIds[this.restoredBy(from + i)] ?? null);
  }

  /** An edit that leaves the text as it was, such as a move, restores nothing. */
  private restoredBy(number: number): number {
    return this.twins[number] === number - 1 ? -1 : this.twins[number];
  }
}

/** The version that this one soon restores within its run, or -1. */
function soonRestoredBy({ states, times }: Timeline, version: number): number {
  if (states[version] === NO_STATE) return -1;
  const earliest = Math.max(0, version - MAX_UNDONE - 1);
  let twin = version - 1;
  while (twin >= earliest && states[twin] !== states[version]) twin--;
  return twin < earliest || twin === version - 1 || times[version] - times[twin + 1] > MAX_DELAY ? -1 : twin;
}

/**
 * Whether a version is marked UNDONE, from its neighbours alone, which spares a long page the reading of all its runs.
 * Undefined where a revert across the edge of the run could matter.
 */
export function isUndoneInRun(timeline: Timeline, version: number): boolean | undefined {
  const { part, until, times } = timeline;
  // Later reverts cannot change what happened before a version that none of them undoes.
  let settled = Math.min(version + 1, times.length - 1);
  for (let later = settled + 1; later <= settled + MAX_UNDONE && later < times.length; later++) {
    const restored = soonRestoredBy(timeline, later);
    if (restored >= 0 && restored < settled) settled = later;
  }
  if ((part > 0 && version <= MAX_UNDONE) || (until !== Infinity && settled + MAX_UNDONE >= times.length)) return undefined;
  for (let number = settled; number > version; number--) {
    const restored = soonRestoredBy(timeline, number);
    if (restored < 0) continue;
    if (restored < version) return true;
    number = restored + 1;
  }
  return false;
}

const knownMarks = new WeakMap<Timeline, Uint8Array>();

/** Finding a long page's marks takes longer than its blame, so they are kept for as long as its first run is cached. */
export function revertMarks(segment: Segment, firstRun: number): Uint8Array {
  const timeline = segment.runs.timeline(firstRun);
  let marks = knownMarks.get(timeline);
  if (!marks) knownMarks.set(timeline, (marks = new Reverts(segment, firstRun).marks));
  return marks;
}
