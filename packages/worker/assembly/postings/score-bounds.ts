import { scaledRatio } from '../../../common/assembly/impact';
import { allocateInts, ByteList, Ints } from '../../../common/assembly/lists';
import { MAX_RUN_VERSIONS, NO_STATE } from '../../../common/src/format/constants';
import { States } from '../run/states';

/** Finds what bounds a term's score in a run: its highest frequency, and its lowest length / frequency. */
@unmanaged
export class ScoreBounds {
  /** By state: the least length among it and its descendants. */
  private shortestBelow: Ints = allocateInts(MAX_RUN_VERSIONS);
  /** By state, with an entry before the first for NO_STATE. All zeros between terms. */
  private frequencies: Ints = allocateInts(MAX_RUN_VERSIONS + 1)
    .fill(0, MAX_RUN_VERSIONS + 1)
    .from(1);

  constructor(private states: States) {}

  startRun(): void {
    const states = this.states;
    const shortest = this.shortestBelow;
    shortest.copy(states.lengths, states.count);
    for (let state = states.count - 1; state > 0; state--) {
      const parent = states.parents[state];
      if (parent !== NO_STATE) shortest[parent] = min(shortest[parent], shortest[state]);
    }
  }

  /** `changes[from, to)` holds the term's pairs of state and change of frequency. */
  @inline
  write(out: ByteList, changes: Ints, from: i32, to: i32): void {
    // A term that never changes has one frequency, in the state that brought it and all its descendants.
    if (to - from === 2) writeBound(out, changes[from + 1], this.shortestBelow[changes[from]], changes[from + 1]);
    else this.writeChanging(out, changes, from, to);
  }

  private writeChanging(out: ByteList, changes: Ints, from: i32, to: i32): void {
    const lengths = this.states.lengths;
    const parents = this.states.parents;
    const count = this.states.count;
    const frequencies = this.frequencies;
    const first = changes[from];
    let highest = changes[from + 1];
    let bestFrequency = highest as i64;
    let bestLength = lengths[first] as i64;
    for (let i = from; i < to; i += 2) frequencies[changes[i]] = changes[i + 1];
    for (let state = first + 1; state < count; state++) {
      const frequency = frequencies[state] + frequencies[parents[state]];
      frequencies[state] = frequency;
      highest = max(highest, frequency);
      if (frequency * bestLength <= bestFrequency * lengths[state]) continue;
      bestFrequency = frequency;
      bestLength = lengths[state];
    }
    for (let state = first; state < count; state += 4) v128.store(frequencies.address(state), i32x4.splat(0));
    writeBound(out, highest, bestLength, bestFrequency);
  }
}

export function writeBound(out: ByteList, highest: i32, length: i64, frequency: i64): void {
  assert(frequency > 0 && frequency <= length);
  out.varint(highest);
  out.varint(scaledRatio(length, frequency));
}
