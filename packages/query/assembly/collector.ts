// Goes through the runs in order, document-at-a-time, keeping the best version of each page and the best pages.
import { ByteList } from '../../common/assembly/lists';
import { Timeline } from '../../common/assembly/timeline-reader';
import { NO_STATE } from '../../common/src/format/constants';
import { match, mayHavePhrases, startRun, states } from './matcher';
import { hasPhrases, rewind } from './query';
import { boundAt, nextRun } from './run-finder';
import { timelineOf } from './runs';
import { mayReach, scoreOf, scoreStates } from './scoring';
import { clearHits, Hit, hits, lowestRank, offer } from './top-hits';

let scopeStart: f64 = 0;
let scopeEnd: f64 = 0;
const namespaces = new ByteList();
/** 0 ranks by BM25; 1 and -1 by the first match, newest or oldest first. */
let timeOrder = 0;
let mayPrune = false;
/** Only hits that come after this one are kept. */
const after = new Hit();

let total = 0;
/** A page below this BM25 cannot be among the hits. 0 where every page must be seen. */
let floor: f64 = 0;
let hasPruned = false;
/** The hit of the page that starts at the run `pendingPage`, unless that is -1. */
const pending = new Hit();
let pendingPage = -1;

/** The versions in scope are the one live at `start`, and those written after it up to `end`. */
export function setScope(start: f64, end: f64, order: i32, afterRank: f64, afterRun: f64): void {
  scopeStart = start;
  scopeEnd = end;
  timeOrder = order;
  after.rank = afterRank;
  after.run = afterRun;
  namespaces.length = 0;
}

export function allowNamespace(id: f64): void {
  namespaces.fixed(reinterpret<u64>(id), 8);
}

function admits(timeline: Timeline): bool {
  for (let at = 0; at < namespaces.length; at += 8)
    if (load<f64>(namespaces.data + at) === timeline.namespaceId) return true;
  return namespaces.length === 0;
}

function settle(): void {
  if (pendingPage < 0) return;
  pendingPage = -1;
  total++;
  pending.rank = timeOrder === 0 ? pending.bm25 : timeOrder * pending.firstMatch;
  if (after.precedes(pending)) offer(pending);
  if (mayPrune) floor = max(0.0, lowestRank());
}

function takeBest(run: i32, timeline: Timeline, first: i32, stop: i32): void {
  for (let version = first; version < stop; version++) {
    const state = timeline.states[version];
    if (state === NO_STATE || (states[state >> 5] & (1 << state)) === 0) continue;
    if (pendingPage < 0) {
      pendingPage = max(0, run - timeline.part);
      pending.firstMatch = timeline.timeOf(version);
    } else if (scoreOf(state) < pending.bm25) continue;
    pending.run = run;
    pending.version = version;
    pending.bm25 = scoreOf(state);
  }
}

function consider(run: i32, timeline: Timeline): void {
  if (timeline.until <= scopeStart) return;
  const stop = timeline.writtenBy(scopeEnd);
  const first = max(0, (scopeStart === scopeEnd ? stop : timeline.writtenBy(scopeStart)) - 1);
  const toBeat = pendingPage < 0 ? floor : max(floor, pending.bm25);
  if (first >= stop || (toBeat > floor && boundAt(run) < toBeat)) return;
  const state = timeline.states[first];
  if (stop - first === 1 && (state === NO_STATE || !mayReach(run, timeline, state, toBeat))) return;
  if (!startRun(run, timeline, first, stop)) return;
  // While there is nothing to beat, a score cannot rule a run out, but the want of a phrase can.
  if ((toBeat === 0 && !mayHavePhrases()) || !match(false) || scoreStates(run, timeline) < toBeat) return;
  if (!hasPhrases || ((toBeat === 0 || mayHavePhrases()) && match(true))) takeBest(run, timeline, first, stop);
}

/** Returns the best hits among the runs `[firstRun, endRun)`, in no order. */
export function collect(firstRun: i32, endRun: i32, capacity: i32, count: bool): ByteList {
  mayPrune = timeOrder === 0 && !count;
  hasPruned = false;
  total = 0;
  floor = 0;
  pendingPage = -1;
  clearHits(capacity);
  rewind();
  for (let run = nextRun(firstRun, 0); run < endRun; run = nextRun(run + 1, floor)) {
    const timeline = timelineOf(run);
    if (run - timeline.part !== pendingPage) settle();
    if (admits(timeline)) consider(run, timeline);
    if (!isFinite(timeline.until)) settle();
    hasPruned = floor > 0;
  }
  settle();
  return hits;
}

/** Matching pages that the last `collect` saw. */
export function pagesSeen(): i32 {
  return total;
}

export function sawEveryPage(): bool {
  return !hasPruned;
}
