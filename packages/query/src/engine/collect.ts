import { END, type KernelMemory, type Pointer } from '@vedic/common';
import { CollectorView, HitView, TopHitsView, type Segment } from '@vedic/segment';
import type { PageSet } from '../request/names/page-set.js';
import type { TimeRange } from '../request/time-range.js';
import type { SortOrder } from '../request/types.js';
import { byRank, type Candidate } from './candidate.js';
import type { Matcher } from './matcher.js';

/** A hit's rank is this times the time of its first match; with 0, its BM25. */
const TIME_FACTORS: Record<SortOrder, number> = { score: 0, newest: 1, oldest: -1 };

/** Which versions of which pages may be hits, and their order. With `score`, that is by BM25 alone. */
export interface Selection {
  range: TimeRange;
  pages: PageSet;
  skipReverted: boolean;
  gone: boolean;
  sort: SortOrder;
}

export interface Counts {
  total: number;
  totalIsExact: boolean;
  onlyReverted: number;
}

interface Pass {
  firstRun: number;
  capacity: number;
  /** Hits of a lower rank are not wanted. */
  leastRank: number;
  countsAll: boolean;
  pausesWhenFull: boolean;
}

interface Passed extends Counts {
  /** As the kernel lays them out, the best first. */
  hits: Buffer;
  /** The run at which it paused, or END. */
  pausedAt: number;
}

function passOver({ query, segment }: Matcher, selection: Selection, pass: Pass): Passed {
  const { range, pages, skipReverted, gone, sort } = selection;
  const collect = (stillMatching: Pointer<'Query'> | 0): Passed =>
    query.use((kernel, pointer) => {
      const { call } = kernel;
      const scope = call.newScope(pointer, range.start, range.end, skipReverted);
      const collector = new CollectorView(kernel, call.newCollector(pointer, scope, Math.min(pass.capacity, END)));
      collector.timeFactor = TIME_FACTORS[sort];
      collector.leastRank = pass.leastRank;
      collector.countsAll = pass.countsAll ? 1 : 0;
      collector.pausesWhenFull = pass.pausesWhenFull ? 1 : 0;
      collector.stillMatching = stillMatching;
      const pausedAt = call.collect(collector.pointer, pass.firstRun, pages.runsOf(segment).endRun);
      const { count } = new TopHitsView(kernel, collector.hits);
      const hits = Buffer.from(kernel.range(call.drainHits(collector.hits), count * HitView.BYTES));
      const { total, onlyReverted, hasPruned } = collector;
      return { hits, pausedAt, total, onlyReverted, totalIsExact: !hasPruned };
    });
  query.tick(pass.firstRun);
  if (!gone) return collect(0);
  const twin = query.twin();
  const passed = twin.use((_, pointer) => collect(pointer));
  twin.release();
  return passed;
}

export function unpackHits(segment: Segment, hits: Buffer): Candidate[] {
  const memory: KernelMemory = { data: new DataView(hits.buffer, hits.byteOffset, hits.length) };
  const candidates: Candidate[] = [];
  for (let at = 0; at < hits.length; at += HitView.BYTES) {
    const { run, version, bm25, firstMatch, rank } = new HitView(memory, at as Pointer<'Hit'>);
    candidates.push({ segment, run, version, bm25, score: bm25, firstMatch, rank });
  }
  return candidates;
}

/** The best hits of all the segments, in order. Each segment need only beat what the ones before it gave. */
export function collectBest(
  matchers: readonly Matcher[],
  selection: Selection,
  capacity: number,
  countsAll: boolean,
): Counts & { hits: Candidate[] } {
  const best = { hits: [] as Candidate[], total: 0, totalIsExact: true, onlyReverted: 0 };
  for (const matcher of matchers) {
    const { firstRun, endRun } = selection.pages.runsOf(matcher.segment);
    if (firstRun === endRun) continue;
    const leastRank = best.hits[capacity - 1]?.rank ?? -Infinity;
    const passed = passOver(matcher, selection, { firstRun, capacity, leastRank, countsAll, pausesWhenFull: false });
    const hits = unpackHits(matcher.segment, passed.hits);
    best.hits = best.hits.length === 0 ? hits : best.hits.concat(hits).sort(byRank).slice(0, capacity);
    best.total += passed.total;
    best.onlyReverted += passed.onlyReverted;
    best.totalIsExact &&= passed.totalIsExact;
  }
  return best;
}

/** Every hit of a segment from one pass over its lists, in batches that are each in order. */
export function* collectBatches(matcher: Matcher, selection: Selection, capacity: number): Generator<Buffer> {
  const settings = { capacity, leastRank: -Infinity, countsAll: false, pausesWhenFull: true };
  for (let { firstRun } = selection.pages.runsOf(matcher.segment); firstRun !== END;) {
    const { hits, pausedAt } = passOver(matcher, selection, { ...settings, firstRun });
    // That frees the batch's memory.
    matcher.release();
    firstRun = pausedAt;
    yield hits;
  }
}
