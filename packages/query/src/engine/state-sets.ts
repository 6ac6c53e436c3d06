// Work on sets of a run's states. Where `others` holds many sets, as a weave's `presence` does, `at` says where one starts.
import type { StateSet } from './plan.js';

export function noStates(count: number): StateSet {
  return new Int32Array((count + 31) >> 5);
}

export function allStates(count: number): StateSet {
  const set = noStates(count).fill(-1);
  if (count % 32 > 0) set[count >> 5] = -1 >>> (32 - (count % 32));
  return set;
}

export function hasState(set: StateSet, state: number): boolean {
  return (set[state >> 5] & (1 << state)) !== 0;
}

export function addState(set: StateSet, state: number): void {
  set[state >> 5] |= 1 << state;
}

export function isEmpty(set: StateSet): boolean {
  return !overlaps(set, set);
}

export function overlaps(set: StateSet, others: Int32Array, at = 0): boolean {
  for (let word = 0; word < set.length; word++) if (set[word] & others[at + word]) return true;
  return false;
}

/** The set must not be empty. */
export function firstState(set: StateSet): number {
  let word = 0;
  while (set[word] === 0) word++;
  return 32 * word + 31 - Math.clz32(set[word] & -set[word]);
}

/** These three change the set, and return it. */
export function addAll(set: StateSet, others: Int32Array, at = 0): StateSet {
  for (let word = 0; word < set.length; word++) set[word] |= others[at + word];
  return set;
}

export function removeAll(set: StateSet, others: Int32Array, at = 0): StateSet {
  for (let word = 0; word < set.length; word++) set[word] &= ~others[at + word];
  return set;
}

export function keepOnly(set: StateSet, others: Int32Array, at = 0): StateSet {
  for (let word = 0; word < set.length; word++) set[word] &= others[at + word];
  return set;
}

export function addToCounts(counts: Int32Array, set: StateSet, amount: number): void {
  for (let word = 0; word < set.length; word++)
    for (let bits = set[word]; bits !== 0; bits &= bits - 1)
      counts[32 * word + 31 - Math.clz32(bits & -bits)] += amount;
}
