// Runs may be asked about in any order, but rising order is the fastest.
import { IntList, Ints } from '../../../common/assembly/lists';
import { Collector } from '../collect/collector';
import { Scope } from '../collect/scope';
import { Hit, TopHits } from '../collect/top-hits';
import { Trend } from '../collect/trend';
import { Query } from '../query/query';
import { StateSet } from '../query/state-set';

/** The first run in `[target, end)` that has the terms which a match needs, or END. */
export function nextRun(query: Query, target: i32, end: i32): i32 {
  query.aim(target, end);
  return query.nextRun(target, 0);
}

/** Null if there are none. */
export function matchingStates(query: Query, run: i32): StateSet | null {
  return query.matchRun(run) ? query.states : null;
}

/** By state; null if none matches. */
export function countOccurrences(query: Query, run: i32): Ints | null {
  return query.matchRun(run) ? query.countOccurrences() : null;
}

/** Where a word is in a run's stream; null if nowhere. */
export function positionsOf(query: Query, word: i32, run: i32): IntList | null {
  query.visit(run);
  return query.words.at(word - 1).yields(run) ? query.words.at(word - 1).positions() : null;
}

export function wordsInState(query: Query, run: i32, state: i32): IntList {
  return query.proximity.places.list(query.visit(run), state);
}

export function proximity(query: Query, run: i32, version: i32): f64 {
  return query.proximity.score(query.visit(run), version);
}

export function newScope(query: Query, start: f64, end: f64, skipsReverted: bool): Scope {
  return query.arena.own(new Scope(query.arena, start, end, skipsReverted));
}

export function newCollector(query: Query, scope: Scope, capacity: i32): Collector {
  const arena = query.arena;
  return arena.own(new Collector(arena, query, scope, arena.own(new TopHits(arena, capacity))));
}

export function collect(collector: Collector, first: i32, end: i32): i32 {
  return collector.collect(first, end);
}

export function drainHits(hits: TopHits): Hit {
  return hits.drain();
}

export function newTrend(query: Query, scope: Scope, periods: i32, countsOccurrences: bool): Trend {
  return query.arena.own(new Trend(query.arena, query, scope, periods, countsOccurrences));
}

export function collectTrend(trend: Trend, first: i32, end: i32): void {
  trend.collect(first, end);
}
