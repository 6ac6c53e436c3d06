import { allocateInts, ByteList } from '../../common/assembly/lists';
import { Timeline } from '../../common/assembly/timeline-reader';
import { B, K1, MAX_RUN_VERSIONS } from '../../common/src/format/constants';
import { states } from './matcher';
import { scoringCount, termAt, trialOrder } from './query';
import { boundAt } from './run-finder';
import { timelineOf } from './runs';
import { occurrences } from './stream';

let averageLength: f64 = 0;
const scores = heap.alloc(MAX_RUN_VERSIONS << 3);
const norms = heap.alloc(MAX_RUN_VERSIONS << 3);
const matching = allocateInts(MAX_RUN_VERSIONS);
const sums = new ByteList();

export function setAverageLength(length: f64): void {
  averageLength = length;
}

function lengthNorm(length: i32): f64 {
  return K1 * (1 - B + (B * length) / averageLength);
}

/** Of a state that `scoreStates` last scored. */
export function scoreOf(state: i32): f64 {
  return load<f64>(scores + (state << 3));
}

/**
 * Whether one state can score `floor`. It swaps bounds for exact scores one term at a time, to spare decoding the rest.
 * A term that a state lacks is tried earlier next time, since one that a template dropped is gone from many pages.
 */
export function mayReach(run: i32, timeline: Timeline, state: i32, floor: f64): bool {
  // The likeliest way out comes before any arithmetic.
  if (trialOrder.length > 0 && trialOrder.at(0).frequencies(timeline, state + 1)[state] === 0) return false;
  const norm = lengthNorm(timeline.lengths[state]);
  let bound = boundAt(run) * (1 + 1e-9);
  for (let i = 0; i < trialOrder.length; i++) {
    const term = trialOrder.at(i);
    const frequency = term.frequencies(timeline, state + 1)[state] as f64;
    bound += (term.weight * frequency * (K1 + 1)) / (frequency + norm) - term.bound;
    if (frequency > 0 && bound >= floor) continue;
    if (frequency === 0) trialOrder.promote(i);
    return false;
  }
  return true;
}

/** Works out the BM25 of each state that the matcher holds, and returns the highest. */
export function scoreStates(run: i32, timeline: Timeline): f64 {
  const lengths = timeline.lengths;
  let count = 0;
  for (let word = 0; 32 * word < timeline.stateCount; word++) {
    for (let rest = states[word]; rest !== 0; rest &= rest - 1, count++) {
      const state = 32 * word + ctz(rest);
      matching[count] = state;
      store<f64>(norms + (state << 3), lengthNorm(lengths[state]));
      store<f64>(scores + (state << 3), 0);
    }
  }
  for (let t = 0; t < scoringCount; t++) {
    const term = termAt(t);
    if (!term.isIn(run)) continue;
    const frequencies = term.frequencies(timeline);
    for (let i = 0; i < count; i++) {
      const at = matching[i] << 3;
      const frequency = frequencies[matching[i]] as f64;
      store<f64>(
        scores + at,
        load<f64>(scores + at) + (term.weight * frequency * (K1 + 1)) / (frequency + load<f64>(norms + at)),
      );
    }
  }
  let highest: f64 = 0;
  for (let i = 0; i < count; i++) if (scoreOf(matching[i]) > highest) highest = scoreOf(matching[i]);
  return highest;
}

function accumulate(term: i32, neighbour: i32, distance: f64): void {
  const at = sums.data + (term << 3);
  store<f64>(at, load<f64>(at) + termAt(neighbour).weight / (distance * distance));
}

/** The BM25TP proximity term of a version. */
export function proximity(run: i32, version: i32): f64 {
  const state = timelineOf(run).states[version];
  const norm = lengthNorm(timelineOf(run).lengths[state]);
  const found = occurrences(run, state);
  const pairs = found.items;
  memory.fill(sums.refill(scoringCount << 3), 0, scoringCount << 3);
  for (let i = 2; i < found.length; i += 2) {
    if (pairs[i - 1] === pairs[i + 1]) continue;
    accumulate(pairs[i - 1] - 1, pairs[i + 1] - 1, pairs[i] - pairs[i - 2]);
    accumulate(pairs[i + 1] - 1, pairs[i - 1] - 1, pairs[i] - pairs[i - 2]);
  }
  let total: f64 = 0;
  for (let t = 0; t < scoringCount; t++) {
    const sum = load<f64>(sums.data + (t << 3));
    total += (min(1.0, termAt(t).weight) * sum * (K1 + 1)) / (sum + norm);
  }
  return total;
}
