// A revert is a version that restores the exact text of an earlier one. If it comes soon, it marks the versions between
// them as undone. Marks are given from the newest version back, so that in an edit war the side that stayed has none.
import type { CacheBudget } from './cache-budget.js';
import type { Runs } from './runs.js';
import type { SlotCache } from './slot-cache.js';
import type { Texts } from './texts.js';
import { findTwins, type VersionText } from './twins.js';

/** A revert is soon if it undoes no more versions than MediaWiki tags as reverted, and none older than a month. */
const MAX_UNDONE = 15;
const MAX_DELAY = 30 * 86400;
/** So many versions at the start of a run may soon restore a text of the run before, which takes reading both texts. */
const HEAD = MAX_UNDONE + 1;

export const UNDONE = 1;
export const UNDOING = 2;
const UNKNOWN = -1;

interface DatedVersion extends VersionText {
  time: number;
  revisionId: number;
}

/** By version of a run, and UNKNOWN until it is needed. */
interface RunReverts {
  /** How many versions it soon undoes. */
  undoes: Int8Array;
  marks: Int8Array;
  endsPage: boolean;
}

/** What has been worked out of one page so far. */
interface PageReverts {
  firstRun: number;
  runs: RunReverts[];
  /** What `restoredIds` gave last. */
  from: number;
  ids: (number | null)[];
  runBytes: number;
}

/** Tells which versions of a segment were reverted. It reads only as much of a long page as the answer depends on. */
export class Reverts {
  private readonly pages: SlotCache<PageReverts>;

  constructor(
    private readonly runs: Runs,
    private readonly texts: Texts,
    budget: CacheBudget,
  ) {
    this.pages = budget.slotCache(runs.count);
  }

  isUndone(run: number, version: number): boolean {
    const { until, times } = this.runs.timeline(run);
    const isNewest = until === Infinity && version === times.length - 1;
    return !isNewest && this.marksOf(run, version, version + 1)?.[version] === UNDONE;
  }

  /** By version of a run: UNDONE, UNDOING or 0, at least for those in `[from, to)`. Null if the page has no revert. */
  marksOf(run: number, from = 0, to = this.runs.timeline(run).times.length): Int8Array | null {
    const { part, until, times, parents } = this.runs.timeline(run);
    if (part === 0 && until === Infinity && parents.length === times.length) return null;
    const page = this.pageAt(run - part);
    const { marks } = this.runOf(page, run);
    while (from < to && marks[from] !== UNKNOWN) from++;
    if (from < to) this.mark(page, run, from, to);
    return marks;
  }

  /** For the versions `[from, to)`, by their numbers in the page: the revision that each restores, however old that is. */
  restoredIds(firstRun: number, from: number, to: number): (number | null)[] {
    const page = this.pageAt(firstRun);
    if (from < page.from || to > page.from + page.ids.length) {
      const versions = this.versionsBetween(firstRun, 0, to);
      const twins = findTwins(this.texts, versions, from).slice(from);
      page.from = from;
      // An edit that leaves the text as it was, such as a move, restores nothing.
      page.ids = twins.map((twin, i) => (twin < 0 || twin === from + i - 1 ? null : versions[twin].revisionId));
      this.keep(page);
    }
    return page.ids.slice(from - page.from, to - page.from);
  }

  /** Here versions are numbered from the start of `run`, and on through the later runs of its page. */
  private mark(page: PageReverts, run: number, from: number, to: number): void {
    let [current, start] = [run, 0];
    let known = this.runOf(page, run);
    // Makes `known` the run that has this version. False if the page ends before it.
    const seek = (number: number): boolean => {
      while (number < start) start -= (known = this.runOf(page, --current)).marks.length;
      while (number >= start + known.marks.length) {
        if (known.endsPage) return false;
        start += known.marks.length;
        known = this.runOf(page, ++current);
      }
      return true;
    };
    const undoes = (number: number): number => {
      if (known.undoes[number - start] === UNKNOWN) this.findUndoing(current, number - start, known);
      return known.undoes[number - start];
    };
    // No later revert undoes the version `last`, so the marks up to it do not depend on what follows.
    let last = to - 1;
    for (let later = to; later <= last + MAX_UNDONE && seek(later); later++)
      if (later - undoes(later) <= last) last = later;
    for (let number = last, firstUndone = Infinity; number >= from && seek(number); number--) {
      const mark = number >= firstUndone ? UNDONE : undoes(number) > 0 ? UNDOING : 0;
      if (mark === UNDOING) firstUndone = number - undoes(number);
      known.marks[number - start] = mark;
    }
  }

  /** Fills in `undoes` for the head of a run or for the rest of it, whichever has this version. */
  private findUndoing(run: number, version: number, { undoes }: RunReverts): void {
    const head = this.runs.timeline(run).part > 0 ? Math.min(HEAD, undoes.length) : 0;
    const [from, to] = version < head ? [0, head] : [head, undoes.length];
    const versions = this.versionsBetween(run, from - HEAD, to);
    const shift = versions.length - to;
    const twins = findTwins(this.texts, versions, from + shift);
    for (let index = from + shift; index < versions.length; index++) {
      const twin = twins[index];
      const undone = twin < 0 ? 0 : index - twin - 1;
      const isSoon = undone <= MAX_UNDONE && versions[index].time - versions[index - undone].time <= MAX_DELAY;
      undoes[index - shift] = isSoon ? undone : 0;
    }
  }

  /** A page's versions `[from, to)`, numbered from the start of `run`. A negative `from` reaches into earlier runs, if any. */
  private versionsBetween(run: number, from: number, to: number): DatedVersion[] {
    const versions: DatedVersion[] = [];
    let start = 0;
    while (from < start && this.runs.timeline(run).part > 0) start -= this.runs.timeline(--run).times.length;
    for (; start < to; run++) {
      const { states, lengths, times, revisionIds } = this.runs.timeline(run);
      for (let at = Math.max(0, from - start); at < Math.min(states.length, to - start); at++) {
        const state = states[at];
        versions.push({ run, state, tokens: lengths[state] ?? 0, time: times[at], revisionId: revisionIds[at] });
      }
      start += states.length;
    }
    return versions;
  }

  private pageAt(firstRun: number): PageReverts {
    return this.pages.get(firstRun) ?? { firstRun, runs: [], from: 0, ids: [], runBytes: 0 };
  }

  private runOf(page: PageReverts, run: number): RunReverts {
    const part = run - page.firstRun;
    if (page.runs[part]) return page.runs[part];
    const { times, until } = this.runs.timeline(run);
    const unknown = (): Int8Array => new Int8Array(times.length).fill(UNKNOWN);
    page.runs[part] = { undoes: unknown(), marks: unknown(), endsPage: until === Infinity };
    page.runBytes += 500 + 2 * times.length;
    this.keep(page);
    return page.runs[part];
  }

  private keep(page: PageReverts): void {
    this.pages.set(page.firstRun, page, 300 + page.runBytes + 10 * page.ids.length);
  }
}
