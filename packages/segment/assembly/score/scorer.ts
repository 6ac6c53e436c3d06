import { BOUND_MARGIN, boundOf, highestFrequency, IMPACTS } from '../../../common/assembly/impact';
import { Floats, Ints, List } from '../../../common/assembly/lists';
import { B, K1, MAX_RUN_VERSIONS } from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Run } from '../query/run';
import { StateSet } from '../query/state-set';
import { Term } from '../query/term';
import { Word } from '../query/word';

/** A term's BM25 in two states at once. A norm is BM25's K, which grows with the state's length. */
function saturateBoth(weight: f64, frequencies: v128, norms: v128): v128 {
  const top = f64x2.mul(f64x2.mul(f64x2.splat(weight), frequencies), f64x2.splat(K1 + 1));
  return f64x2.div(top, f64x2.add(frequencies, norms));
}

export function saturate(weight: f64, frequency: f64, norm: f64): f64 {
  return f64x2.extract_lane(saturateBoth(weight, f64x2.splat(frequency), f64x2.splat(norm)), 0);
}

function pairAt(values: Ints, index: i32): v128 {
  return f64x2.convert_low_i32x4_s(v128.load64_zero(values.address(index)));
}

/** BM25. Every term that scores counts wherever it occurs, whether or not its own clause matched. */
@unmanaged
export class Scorer {
  /** By impact: the most that a term of weight 1 can add. */
  bounds: Floats;
  /** The terms that score, and those of them that are words, which come first. */
  terms: List<Term>;
  words: List<Word>;
  /** By state, from `scoreStates`. */
  scores: Floats;
  /** The words that every match has, in the order in which a single state is checked for them. */
  checkOrder: List<Word>;
  private norms: Floats;

  /** Scores use the whole index's average length. The segment's impacts were computed with the segment's own. */
  constructor(
    arena: Arena,
    private averageLength: f64,
    private segmentAverage: f64,
  ) {
    this.bounds = arena.floats(IMPACTS);
    this.terms = arena.list<Term>();
    this.words = arena.list<Word>();
    this.checkOrder = arena.list<Word>();
    this.scores = arena.floats(MAX_RUN_VERSIONS);
    this.norms = arena.floats(MAX_RUN_VERSIONS);
    for (let impact = 0; impact < IMPACTS; impact++) this.bounds[impact] = boundOf(impact, this.growth);
  }

  /** The index's average length over the segment's. */
  @inline
  get growth(): f64 {
    return this.averageLength / this.segmentAverage;
  }

  addWord(word: Word): void {
    assert(word.number === this.words.length + 1 && this.terms.length === this.words.length);
    this.words.add(word);
    this.terms.add(word);
  }

  @inline
  lengthNorm(length: i32): f64 {
    return f64x2.extract_lane(this.lengthNorms(f64x2.splat(length)), 0);
  }

  /** The most that any state of a run can score. */
  boundAt(run: i32): f64 {
    const terms = this.terms;
    const words = this.words;
    let bound: f64 = 0;
    for (let i = 0; i < words.length; i++)
      if (words.at(i).postings.seek(run) === run) bound += words.at(i).upperBound();
    for (let i = words.length; i < terms.length; i++) if (terms.at(i).yields(run)) bound += terms.at(i).bound();
    return bound;
  }

  /**
   * An upper bound on one state's score, from its length and the impacts, without decoding any frequency. On a short
   * page it is nearly always exact, since only one whole frequency fits an impact.
   */
  boundOfState(run: Run, state: i32): f64 {
    const length = run.lengths[state];
    const norm = this.lengthNorm(length);
    const ownNorm = K1 * (1 - B + (B * length) / this.segmentAverage);
    let bound: f64 = 0;
    for (let i = 0; i < this.words.length; i++) {
      const postings = this.words.at(i).postings;
      if (postings.seek(run.number) !== run.number) continue;
      const frequency = min(length as f64, highestFrequency(postings.impact, ownNorm));
      bound += saturate(this.words.at(i).weight, frequency, norm);
    }
    return bound;
  }

  /**
   * Whether one state can match and score `threshold`. It swaps bounds for exact scores word by word, and stops early.
   * A missing word is checked first next time, since one that a template dropped is missing from many pages.
   */
  mayReach(run: Run, state: i32, threshold: f64): bool {
    const words = this.checkOrder;
    if (words.length === 0) return true;
    // The first word is the one most often missing, so check it before computing any bound.
    if (words.at(0).frequencies(run, state + 1)[state] === 0) return false;
    const norm = this.lengthNorm(run.lengths[state]);
    let bound = threshold > 0 ? this.boundAt(run.number) * BOUND_MARGIN : Infinity;
    for (let i = 0; i < words.length; i++) {
      const word = words.at(i);
      const frequency = word.frequencies(run, state + 1)[state];
      if (frequency === 0) words.moveUp(i, 0);
      bound += saturate(word.weight, frequency, norm) - word.upperBound();
      if (frequency === 0 || bound < threshold) return false;
    }
    return true;
  }

  /** Scores these states and returns the highest. SIMD scores two at a time, so states between them are scored too. */
  scoreStates(run: Run, states: StateSet): f64 {
    const lengths = run.lengths;
    const scores = this.scores;
    const norms = this.norms;
    const first = states.next(0);
    const last = states.last;
    for (let state = first; state <= last; state += 2) {
      v128.store(norms.address(state), this.lengthNorms(pairAt(lengths, state)));
      v128.store(scores.address(state), f64x2.splat(0));
    }
    for (let i = 0; i < this.terms.length; i++) {
      const term = this.terms.at(i);
      if (!term.yields(run.number)) continue;
      const frequencies = term.frequencies(run, last + 1);
      const weight = term.weight;
      for (let state = first; state <= last; state += 2) {
        const added = inline.always(saturateBoth(weight, pairAt(frequencies, state), v128.load(norms.address(state))));
        v128.store(scores.address(state), f64x2.add(v128.load(scores.address(state)), added));
      }
    }
    let highest: f64 = 0;
    for (let word = first >> 5; word <= last >> 5; word++) {
      for (let rest = states.bits[word]; rest !== 0; rest &= rest - 1) {
        const score = scores[32 * word + ctz(rest)];
        if (score > highest) highest = score;
      }
    }
    return highest;
  }

  @inline
  private lengthNorms(lengths: v128): v128 {
    const shares = f64x2.div(f64x2.mul(f64x2.splat(B), lengths), f64x2.splat(this.averageLength));
    return f64x2.mul(f64x2.splat(K1), f64x2.add(f64x2.splat(1 - B), shares));
  }
}
