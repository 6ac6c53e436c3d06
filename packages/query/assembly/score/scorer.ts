import { BOUND_MARGIN, boundOf, IMPACTS } from '../../../common/assembly/impact';
import { Floats, Ints, List } from '../../../common/assembly/lists';
import { B, K1, MAX_RUN_VERSIONS } from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Run } from '../query/run';
import { StateSet } from '../query/state-set';
import { Term } from '../query/term';
import { Word } from '../query/word';

/** What a term adds to a score, where `norm` is BM25's K. */
export function saturate(weight: f64, frequency: f64, norm: f64): f64 {
  return (weight * frequency * (K1 + 1)) / (frequency + norm);
}

/** BM25. Every term that scores counts wherever it occurs, whether or not its own clause matched. */
@unmanaged
export class Scorer {
  /** By impact: the most that a term of weight 1 can add. */
  bounds: Floats;
  /** The terms that score, and those of them that are words. */
  terms: List<Term>;
  words: List<Word>;
  /** By state, from `scoreStates`. */
  scores: Floats;
  /** The words that every match has, in the order in which a single state is checked for them. */
  trialOrder: List<Word>;
  private norms: Floats;
  private scored: Ints;

  /** The index's average length is the one that counts. The segment's is the one that its impacts were made with. */
  constructor(
    arena: Arena,
    private averageLength: f64,
    segmentAverage: f64,
  ) {
    this.bounds = arena.floats(IMPACTS);
    this.terms = arena.list<Term>();
    this.words = arena.list<Word>();
    this.trialOrder = arena.list<Word>();
    this.scores = arena.floats(MAX_RUN_VERSIONS);
    this.norms = arena.floats(MAX_RUN_VERSIONS);
    this.scored = arena.ints(MAX_RUN_VERSIONS);
    const growth = segmentAverage > 0 ? averageLength / segmentAverage : 1;
    for (let impact = 0; impact < IMPACTS; impact++) this.bounds[impact] = boundOf(impact, growth);
  }

  addWord(word: Word): void {
    assert(word.number === this.words.length + 1);
    this.words.add(word);
    this.terms.add(word);
  }

  @inline
  lengthNorm(length: i32): f64 {
    return K1 * (1 - B + (B * length) / this.averageLength);
  }

  /** The most that any state of a run can score. */
  boundAt(run: i32): f64 {
    const terms = this.terms;
    let bound: f64 = 0;
    for (let i = 0; i < terms.length; i++) if (terms.at(i).yields(run)) bound += terms.at(i).bound();
    return bound;
  }

  /**
   * Whether one state can match and score `floor`. It swaps bounds for exact scores one word at a time, to spare decoding
   * the rest. A word that a state lacks is tried earlier next time, since one that a template dropped is gone from many pages.
   */
  mayReach(run: Run, state: i32, floor: f64): bool {
    const words = this.trialOrder;
    if (words.length === 0) return true;
    // The likeliest way out comes before any arithmetic.
    if (words.at(0).frequencies(run, state + 1)[state] === 0) return false;
    const norm = this.lengthNorm(run.lengths[state]);
    let bound = this.boundAt(run.number) * BOUND_MARGIN;
    for (let i = 0; i < words.length; i++) {
      const word = words.at(i);
      const frequency = word.frequencies(run, state + 1)[state];
      if (frequency === 0) words.moveUp(i, 0);
      bound += saturate(word.weight, frequency, norm) - word.upperBound();
      if (frequency === 0 || bound < floor) return false;
    }
    return true;
  }

  /** Works out the score of each of these states, and returns the highest. */
  scoreStates(run: Run, states: StateSet): f64 {
    const lengths = run.lengths;
    const scores = this.scores;
    const norms = this.norms;
    const scored = this.scored;
    let count = 0;
    for (let word = 0; word < states.words; word++) {
      for (let rest = states.bits[word]; rest !== 0; rest &= rest - 1) {
        const state = 32 * word + ctz(rest);
        scored[count++] = state;
        norms[state] = this.lengthNorm(lengths[state]);
        scores[state] = 0;
      }
    }
    for (let t = 0; t < this.terms.length; t++) {
      const term = this.terms.at(t);
      if (!term.yields(run.number)) continue;
      const frequencies = term.frequencies(run, run.states);
      const weight = term.weight;
      for (let i = 0; i < count; i++) scores[scored[i]] += saturate(weight, frequencies[scored[i]], norms[scored[i]]);
    }
    let highest: f64 = 0;
    for (let i = 0; i < count; i++) if (scores[scored[i]] > highest) highest = scores[scored[i]];
    return highest;
  }
}
