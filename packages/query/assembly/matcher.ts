// Decides which states of a run match the query. Runs must be visited in rising order, until a rewind.
import { allocateInts, Ints } from '../../common/assembly/lists';
import { Timeline } from '../../common/assembly/timeline-reader';
import { MAX_RUN_VERSIONS, NO_STATE } from '../../common/src/format/constants';
import { findPhrase } from './phrase';
import { EXCLUDED, groupEnd, Phrase, phraseAt, phraseCount, SKETCH } from './query';
import { timelineOf } from './runs';

const SET_WORDS = MAX_RUN_VERSIONS / 32;

/** The states of the current run that may still match, as a bit set. */
export const states = allocateInts(SET_WORDS);
const inGroup = allocateInts(SET_WORDS);
const inPhrase = allocateInts(SET_WORDS);
const copies = allocateInts(MAX_RUN_VERSIONS);
let run = 0;
let timeline = changetype<Timeline>(0);
let words = 0;

/** Starts on a run with the states of its versions `[first, stop)`. Returns whether there are any. */
export function startRun(number: i32, runTimeline: Timeline, first: i32, stop: i32): bool {
  const count = runTimeline.stateCount;
  const isWhole = stop - first === runTimeline.versions;
  run = number;
  timeline = runTimeline;
  words = (count + 31) >> 5;
  for (let word = 0; word < words; word++) states[word] = isWhole ? -1 >>> max(0, 32 * word + 32 - count) : 0;
  if (isWhole) return count > 0;
  let isAny = false;
  for (let version = first; version < stop; version++) {
    const state = timeline.states[version];
    if (state === NO_STATE) continue;
    states[state >> 5] |= 1 << state;
    isAny = true;
  }
  return isAny;
}

/** Puts in `inPhrase` the states outside `inGroup` that have all the phrase's terms. Returns whether there are any. */
function findWords(phrase: Phrase): bool {
  const terms = phrase.terms;
  for (let i = 0; i < terms.length; i++) if (!terms.at(i).isIn(run)) return false;
  for (let word = 0; word < words; word++) inPhrase[word] = states[word] & ~inGroup[word];
  for (let i = 0; i < terms.length; i++) {
    const frequencies = terms.at(i).frequencies(timeline);
    let any = 0;
    for (let word = 0; word < words; word++) {
      let absent = 0;
      for (let bit = 0, bits = min(32, timeline.stateCount - 32 * word); bit < bits; bit += 4) {
        absent |= i32x4.bitmask(i32x4.le_s(v128.load(frequencies.address(32 * word + bit)), i32x4.splat(0))) << bit;
      }
      inPhrase[word] &= ~absent;
      any |= inPhrase[word];
    }
    if (any === 0) return false;
  }
  return true;
}

/** A state that has matched once need not be looked for again. Returns whether none is left. */
function addToGroup(found: Ints): bool {
  let left = 0;
  for (let word = 0; word < words; word++) {
    inGroup[word] |= found[word];
    inPhrase[word] &= ~found[word];
    left |= inPhrase[word];
  }
  return left === 0;
}

/** Keeps the states that every group and no exclusion matches. Without positions, a phrase is taken for its words. */
export function match(usePositions: bool): bool {
  for (let first = 0; first < phraseCount && phraseAt(first).group !== SKETCH; first = groupEnd(first)) {
    const isExcluded = phraseAt(first).group === EXCLUDED;
    const end = groupEnd(first);
    for (let word = 0; word < words; word++) inGroup[word] = 0;
    for (let i = first; i < end; i++) {
      const phrase = phraseAt(i);
      const isWord = phrase.pattern.length === 1;
      if ((isExcluded && !isWord && !usePositions) || !findWords(phrase)) continue;
      if (isWord || !usePositions) addToGroup(inPhrase);
      else findPhrase(run, phrase, inPhrase, addToGroup);
    }
    let any = 0;
    for (let word = 0; word < words; word++) {
      states[word] &= isExcluded ? ~inGroup[word] : inGroup[word];
      any |= states[word];
    }
    if (any === 0) return false;
  }
  return true;
}

/** A quick test of a run that `nextRun` returned: false if some phrase that the query needs cannot be there. */
export function mayHavePhrases(): bool {
  for (let i = phraseCount - 1; phraseAt(i).group === SKETCH; i--) {
    if (!findPhrase(run, phraseAt(i), states, () => true)) return false;
  }
  return true;
}

function startWhole(number: i32): bool {
  const whole = timelineOf(number);
  return startRun(number, whole, 0, whole.versions) && match(false);
}

/** The set of a run's matching states, or null if it is empty. */
export function matchingStates(number: i32): Ints | null {
  return startWhole(number) && match(true) ? states : null;
}

function countCopy(found: Ints): bool {
  for (let word = 0; word < words; word++) {
    for (let rest = found[word]; rest !== 0; rest &= rest - 1) copies[32 * word + ctz(rest)] += 1;
  }
  return false;
}

/** Copies of the query's first phrase in each state of a run, or null if there are none. */
export function countCopies(number: i32): Ints | null {
  if (!startWhole(number)) return null;
  const phrase = phraseAt(0);
  if (phrase.pattern.length === 1) return phrase.terms.at(0).frequencies(timeline);
  copies.fill(0, timeline.stateCount);
  findPhrase(run, phrase, states, countCopy);
  return copies;
}
