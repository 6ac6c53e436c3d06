import { NO_STATE, type Timeline } from '@vedic/common';
import type { Segment } from './segment.js';
import { linkTwins, type PageText } from './twins.js';

/** A revert is soon if it undoes no more versions than MediaWiki tags as reverted, and none older than a month. */
const MAX_UNDONE = 15;
const MAX_DELAY = 30 * 86400;

export const UNDONE = 1;
export const UNDOING = 2;

/** `twin` is the latest earlier version with the same text. Returns it if this version soon restores it, else -1. */
function ifSoonRestored(twin: number, version: number, times: number[]): number {
  const undone = version - twin - 1;
  return twin >= 0 && undone > 0 && undone <= MAX_UNDONE && times[version] - times[twin + 1] <= MAX_DELAY ? twin : -1;
}

/** Which versions of a page, or of some of its runs, restore an earlier text, and which were soon undone. They are numbered from 0. */
export class Reverts {
  readonly revisionIds: number[] = [];
  readonly times: number[] = [];
  /** By version: UNDONE, UNDOING or 0. */
  readonly marks: Uint8Array;
  /** The latest earlier version known to have the same text, or -1. */
  private readonly twins: number[] = [];
  /** The page's states, in order of run. */
  private readonly texts: PageText[] = [];

  constructor(
    private readonly segment: Segment,
    firstRun: number,
    endRun = segment.runs.pageEnd(firstRun),
  ) {
    const { revisionIds, times, twins, texts } = this;
    const atEdges: PageText[] = [];
    for (let run = firstRun; run < endRun; run++) {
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
      const restored = this.soonRestoredBy(number);
      if (restored < 0) continue;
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

  soonRestoredBy(number: number): number {
    return ifSoonRestored(this.twins[number], number, this.times);
  }

  /** An edit that leaves the text as it was, such as a move, restores nothing. */
  private restoredBy(number: number): number {
    return this.twins[number] === number - 1 ? -1 : this.twins[number];
  }
}

/** What is known of a stretch of a page's versions. */
type Stretch = Pick<Reverts, 'times' | 'soonRestoredBy'>;

function stretchOfRun({ states, times }: Timeline): Stretch {
  const soonRestoredBy = (version: number): number => {
    const earliest = states[version] === NO_STATE ? version : Math.max(0, version - MAX_UNDONE - 1);
    let twin = version - 1;
    while (twin >= earliest && states[twin] !== states[version]) twin--;
    return twin < earliest ? -1 : ifSoonRestored(twin, version, times);
  };
  return { times, soonRestoredBy };
}

/** The mark that `Reverts` would give, from a version's neighbours alone. Undefined if versions past the stretch could matter. */
function isUndoneIn(stretch: Stretch, version: number, endsPage: boolean): boolean | undefined {
  const { length } = stretch.times;
  // Later reverts cannot change what happened before a version that none of them undoes.
  let settled = Math.min(version + 1, length - 1);
  for (let later = settled + 1; later <= settled + MAX_UNDONE && later < length; later++) {
    const restored = stretch.soonRestoredBy(later);
    if (restored >= 0 && restored < settled) settled = later;
  }
  if (!endsPage && settled + MAX_UNDONE >= length) return undefined;
  for (let number = settled; number > version; number--) {
    const restored = stretch.soonRestoredBy(number);
    if (restored < 0) continue;
    if (restored < version) return true;
    number = restored + 1;
  }
  return false;
}

/** Takes in ever more of the runs around a version, until they tell. */
function isUndoneAcrossRuns(segment: Segment, run: number, version: number): boolean {
  const { runs } = segment;
  const endsPage = (end: number): boolean => runs.timeline(end - 1).until === Infinity;
  let [first, end] = [run, run + 1];
  while (version <= MAX_UNDONE && runs.timeline(first).part > 0) version += runs.timeline(--first).times.length;
  let answer: boolean | undefined;
  while (answer === undefined) {
    for (const stop = 2 * end - run; end < stop && !endsPage(end);) end++;
    answer = isUndoneIn(new Reverts(segment, first, end), version, endsPage(end));
  }
  return answer;
}

const knownAcrossRuns = new WeakMap<Timeline, Map<number, boolean>>();

/** Whether a version is marked UNDONE. It spares a long page the reading of all its runs. */
export function isUndone(segment: Segment, run: number, version: number): boolean {
  const timeline = segment.runs.timeline(run);
  const hasItsPast = timeline.part === 0 || version > MAX_UNDONE;
  const inRun = hasItsPast ? isUndoneIn(stretchOfRun(timeline), version, timeline.until === Infinity) : undefined;
  if (inRun !== undefined) return inRun;
  const known = knownAcrossRuns.get(timeline) ?? new Map<number, boolean>();
  knownAcrossRuns.set(timeline, known);
  if (!known.has(version)) known.set(version, isUndoneAcrossRuns(segment, run, version));
  return known.get(version)!;
}

const knownMarks = new WeakMap<Timeline, Uint8Array>();

/** Finding a long page's marks takes longer than its blame, so they are kept for as long as its first run is cached. */
export function revertMarks(segment: Segment, firstRun: number): Uint8Array {
  const timeline = segment.runs.timeline(firstRun);
  let marks = knownMarks.get(timeline);
  if (!marks) knownMarks.set(timeline, (marks = new Reverts(segment, firstRun).marks));
  return marks;
}
