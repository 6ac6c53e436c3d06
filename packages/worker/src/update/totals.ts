// What a fresh build would count, found from what changed.
import {
  addCounts,
  noCounts,
  readDeadTerms,
  subtractCounts,
  type Counts,
  type Ledger,
  type LedgerInfo,
} from '@vedic/common';
import { pageById, type Segment, type StoredPage } from '@vedic/segment';
import { killedPages } from './kill-list.js';
import { deadTermLists, type Settlement } from './settlement.js';
import { mergeMany } from './term-lists.js';
import { TermSeeker } from './term-seeker.js';

/** A place where a term turns up: the fresh segment, a merged one, or so many dying pages of one that stays. */
interface Sighting {
  /** A character for each byte, so that strings compare in the lexicon's order. */
  term: string;
  isFresh?: boolean;
  pages?: number;
}

function byTerm(a: Sighting, b: Sighting): number {
  return a.term < b.term ? -1 : Number(a.term > b.term);
}

function* liveTerms({ info, lexicon }: Segment, ledger: Ledger | null, isFresh: boolean): Generator<Sighting> {
  for (let number = 0; number < lexicon.table.blocks; number++) {
    const { count, keys, starts, columns } = lexicon.table.block(number);
    const [postings, continuations] = columns;
    const spellings = keys.toString('latin1', 0, starts[count]);
    const dead = ledger?.info.dead[info.id] && readDeadTerms(ledger.deadBlock(info, number));
    for (let index = 0; index < count; index++) {
      if (postings[index] - continuations[index] > (dead?.get(index) ?? 0))
        yield { term: spellings.slice(starts[index], starts[index + 1]), isFresh };
    }
  }
}

/** Most terms of a changed page are in both its copies. Only the others are looked up in the segments that stay. */
export function countTerms({ task, before, staying, merged, fresh }: Settlement): number {
  if (!before || staying.length === 0) return fresh?.info.terms ?? 0;
  let { terms } = before;
  const lexicons = staying.map((segment) => new TermSeeker(segment));
  let seen: { term: string; isFresh: boolean; wasLive: boolean; dyingPages: number } | undefined;
  const account = (): void => {
    if (!seen || (seen.isFresh && seen.wasLive)) return;
    const { isFresh, dyingPages } = seen;
    const term = Buffer.from(seen.term, 'latin1');
    const pages = lexicons.reduce((sum, lexicon, number) => {
      const entry = lexicon.seek(term);
      return sum + (entry ? before.livePagesAt(staying[number], entry) : 0);
    }, 0);
    if (pages === dyingPages) terms += isFresh ? 1 : -1;
  };
  const sequences: Iterable<Sighting>[] = [
    ...(fresh ? [liveTerms(fresh, null, true)] : []),
    ...merged.map((segment) => liveTerms(segment, before.ledger, false)),
    ...staying.flatMap((segment) => deadTermLists(task, segment)),
  ];
  for (const { term, isFresh, pages = 0 } of mergeMany(sequences, byTerm)) {
    if (seen?.term !== term) {
      account();
      seen = { term, isFresh: false, wasLive: false, dyingPages: 0 };
    }
    seen[isFresh ? 'isFresh' : 'wasLive'] = true;
    seen.dyingPages += pages;
  }
  account();
  return terms;
}

/** Counts that have only the first and last time of a segment's live runs. */
function timesOf({ runs }: Segment, dead: Buffer | undefined): Counts {
  const found = noCounts();
  for (let run = 0; run < runs.count; run++) {
    if (dead && (dead[run >> 3] >> (run & 7)) & 1) continue;
    const { times } = runs.timeline(run);
    found.firstTime = Math.min(found.firstTime ?? Infinity, times[0]);
    found.lastTime = Math.max(found.lastTime ?? -Infinity, times[times.length - 1]);
  }
  return found;
}

/** The first and last time. The segments are read through only if the version that had either is gone. */
function findTimes({ task, before, staying, fresh }: Settlement, deadRuns: Map<Segment, Buffer>): Counts {
  const added = fresh?.info.counts ?? noCounts();
  if (!before || staying.length === 0) return added;
  const old = before.counts;
  const killed = addCounts(task.killed.map(({ counts }) => counts));
  const keepsFirst = killed.firstTime !== old.firstTime || (added.firstTime ?? Infinity) <= old.firstTime!;
  const keepsLast = killed.lastTime !== old.lastTime || (added.lastTime ?? -Infinity) >= old.lastTime!;
  if (keepsFirst && keepsLast) return addCounts([old, added]);
  return addCounts([added, ...staying.map((segment) => timesOf(segment, deadRuns.get(segment)))]);
}

export function countLive(settlement: Settlement, dead: LedgerInfo['dead'], deadRuns: Map<Segment, Buffer>): Counts {
  const { staying, fresh } = settlement;
  const live = staying.map(({ info }) => subtractCounts(info.counts, dead[info.id]?.counts ?? noCounts()));
  if (fresh) live.push(fresh.info.counts);
  const { firstTime, lastTime } = findTimes(settlement, deadRuns);
  return { ...addCounts(live), firstTime, lastTime };
}

function* revisionIdsOf(page: StoredPage | undefined): Generator<number> {
  for (let run = page?.firstRun ?? 0; page && run < page.endRun; run++) yield* page.timeline(run).revisionIds;
}

/** Versions that a changed page had, and that its fresh copy lacks. */
export function countRemoved({ task, before, fresh }: Settlement): number {
  let removed = 0;
  for (const segment of before?.segments ?? []) {
    for (const page of killedPages(task.folder, segment, task.killed)) {
      const kept = new Set(revisionIdsOf(fresh ? pageById({ segments: [fresh] }, page.id) : undefined));
      for (const id of revisionIdsOf(page)) if (!kept.has(id)) removed++;
    }
  }
  return removed;
}
