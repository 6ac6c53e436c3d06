import { Ints } from '../../../common/assembly/lists';
import { MAX_RUN_VERSIONS } from '../../../common/src/format/constants';
import { Arena } from '../arena';

/** Some of one run's states. State s is bit `s % 32` of word `s >> 5`; a shift takes its count modulo 32 by itself. */
@unmanaged
export class StateSet {
  bits: Ints;
  words: i32 = 0;

  constructor(arena: Arena) {
    this.bits = arena.ints(MAX_RUN_VERSIONS / 32);
  }

  /** Becomes empty, with room for so many states. */
  @inline
  clear(states: i32): StateSet {
    this.words = (states + 31) >> 5;
    for (let word = 0; word < this.words; word++) this.bits[word] = 0;
    return this;
  }

  @inline
  fill(states: i32): StateSet {
    this.words = (states + 31) >> 5;
    for (let word = 0; word < this.words; word++) this.bits[word] = -1 >>> max(0, 32 * word + 32 - states);
    return this;
  }

  copy(other: StateSet): StateSet {
    this.words = other.words;
    for (let word = 0; word < this.words; word++) this.bits[word] = other.bits[word];
    return this;
  }

  /** False of NO_STATE. */
  @inline
  has(state: i32): bool {
    assert(state < 32 * this.words);
    return state >= 0 && (this.bits[state >> 5] & (1 << state)) !== 0;
  }

  @inline
  add(state: i32): void {
    assert(state >= 0 && state < 32 * this.words);
    this.bits[state >> 5] |= 1 << state;
  }

  /** The lowest state that is at least `from`, or -1. */
  next(from: i32): i32 {
    for (let word = from >> 5, wanted = -1 << from; word < this.words; word++, wanted = -1) {
      const rest = this.bits[word] & wanted;
      if (rest !== 0) return 32 * word + ctz(rest);
    }
    return -1;
  }

  /** The set must not be empty. */
  @inline
  get last(): i32 {
    let word = this.words - 1;
    while (this.bits[word] === 0) word--;
    return 32 * word + 31 - clz(this.bits[word]);
  }

  /** Removes these states, and returns whether any is left. */
  remove(others: Ints): bool {
    let any = 0;
    for (let word = 0; word < this.words; word++) {
      this.bits[word] &= ~others[word];
      any |= this.bits[word];
    }
    return any !== 0;
  }

  /** Keeps the states whose value is above 0, and returns whether any is left. It may read three values too many. */
  keepPositive(values: Ints, states: i32): bool {
    let any = 0;
    for (let word = 0; word < this.words; word++) {
      let positive = 0;
      for (let bit = 0, bits = min(32, states - 32 * word); bit < bits; bit += 4)
        positive |= i32x4.bitmask(i32x4.gt_s(v128.load(values.address(32 * word + bit)), i32x4.splat(0))) << bit;
      this.bits[word] &= positive;
      any |= this.bits[word];
    }
    return any !== 0;
  }
}
