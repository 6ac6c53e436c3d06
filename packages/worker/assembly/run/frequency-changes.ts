import { IntList } from '../../../common/assembly/lists';
import { Fragments } from './fragments';

/** Counts how the frequency of each term differs between each state of a run and its parent. */
@unmanaged
export class FrequencyChanges {
  /** Triples of term, state and change, in order of state. No change is 0. */
  triples: IntList = new IntList();
  /** By term. All zeros between states. */
  private sums: IntList = new IntList();
  /** The terms whose sum has left zero, some more than once. */
  private touched: IntList = new IntList();

  constructor(private fragments: Fragments) {}

  get count(): i32 {
    return this.triples.length / 3;
  }

  clear(): void {
    this.triples.length = 0;
  }

  startState(): void {
    this.sums.extend(this.fragments.terms.length);
  }

  /** Counts a fragment that the state adds (1) or removes (-1). */
  @inline
  addFragment(fragment: i32, sign: i32): void {
    const first = this.fragments.tokenStarts.items[fragment];
    const end = this.fragments.tokenStarts.items[fragment + 1];
    const tokens = this.fragments.tokens.items;
    const sums = this.sums.items;
    let length = this.touched.length;
    const touched = this.touched.ensure(length + end - first);
    for (let i = first; i < end; i++) {
      // Written always and kept only if wanted, which spares a branch that cannot be foreseen.
      const term = tokens[i];
      touched[length] = term;
      length += (sums[term] === 0) as i32;
      sums[term] += sign;
    }
    this.touched.length = length;
  }

  endState(state: i32): void {
    const sums = this.sums.items;
    const touched = this.touched.items;
    const count = this.touched.length;
    let length = this.triples.length;
    const triples = this.triples.ensure(length + 3 * min(count, this.fragments.terms.length) + 3);
    for (let i = 0; i < count; i++) {
      const term = touched[i];
      triples[length] = term;
      triples[length + 1] = state;
      triples[length + 2] = sums[term];
      length += select(3, 0, sums[term] !== 0);
      sums[term] = 0;
    }
    this.triples.length = length;
    this.touched.length = 0;
  }
}
