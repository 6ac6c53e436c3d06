// A weave holds the fragment lists of all the states of a run as one sequence of slots. Each slot names a fragment,
// the state that added it and the states that removed it. It is present in the first and its descendants, less the
// others and theirs, and a state's list is its present slots in order.
//
// Fragments are numbered as the weave first names them. Laid end to end in that order, their tokens are the run's
// stream, and a stream position stands for a (fragment, offset) pair.
//
//   weave    = gamma(slots), slot...
//   slot     = fragment, life
//   fragment = 0 expGolomb3(tokens)  |  1 1 (the one after the last slot's)  |  1 0 expGolomb4(distance back)
//   life     = 1 (as the last slot's)  |  0 state(added by), gamma(count), state(removed by)...
import { MIN_STATES_FOR_RECENT, RECENT_STATES } from '../src/format/constants';
import { BitWriter } from './bits';
import { allocateInts, Ints } from './lists';

@unmanaged
export class WeaveWriter {
  out: BitWriter = new BitWriter();
  private recent: Ints = allocateInts(RECENT_STATES);
  private states: i32 = 0;
  private fragments: i32 = 0;
  private previous: i32 = 0;

  start(slots: i32, states: i32): void {
    for (let i = 0; i < RECENT_STATES; i++) this.recent[i] = i;
    this.states = states;
    this.fragments = 0;
    this.previous = -1;
    this.out.clear();
    this.out.gamma(slots);
  }

  /** `tokens` matters only for a fragment's first slot. */
  fragment(fragment: i32, tokens: i32): void {
    const out = this.out;
    if (fragment === this.fragments) {
      this.fragments++;
      out.write(0, 1);
      out.expGolomb(tokens, 3);
    } else if (fragment === this.previous + 1) out.write(0b11, 2);
    else {
      out.write(0b10, 2);
      out.expGolomb(this.fragments - 1 - fragment, 4);
    }
    this.previous = fragment;
  }

  sameLife(): void {
    this.out.write(1, 1);
  }

  /** `states` holds the removing states from the latest back, and last the adding one. */
  life(states: Ints, count: i32): void {
    this.out.write(0, 1);
    this.state(states[count - 1], 0);
    this.out.gamma(count - 1);
    for (let i = count - 2; i >= 0; i--) this.state(states[i], states[i + 1] + 1);
  }

  /** Move-to-front coding: a state that was written recently is given by its rank among the recent ones. */
  private state(state: i32, lowest: i32): void {
    assert(state >= lowest && state < this.states);
    if (this.states >= MIN_STATES_FOR_RECENT) {
      const recent = this.recent;
      let rank = 0;
      while (rank < RECENT_STATES && recent[rank] !== state) rank++;
      for (let i = min(rank, RECENT_STATES - 1); i > 0; i--) recent[i] = recent[i - 1];
      recent[0] = state;
      if (rank < RECENT_STATES) {
        this.out.write(0b100 | rank, 3);
        return;
      }
      this.out.write(0, 1);
    }
    this.out.bounded(state - lowest, this.states - lowest);
  }
}
