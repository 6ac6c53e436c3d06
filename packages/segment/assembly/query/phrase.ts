import { Ints } from '../../../common/assembly/lists';
import { Arena } from '../arena';
import { Cursor, Effort } from './cursor';
import { Conjunction } from './groups';
import { SloppyPhrase } from './sloppy-phrase';
import { Pattern } from './pattern';
import { MAX_WALKED_SLOP, PhraseWalker } from './phrase-walker';
import { Run } from './run';
import { StateSet } from './state-set';

/** Two or more words in order, with at most so many other tokens among them. */
@unmanaged
export class Phrase extends Cursor {
  private words: Conjunction;
  /** Exactly one of these two is set, depending on the slop. */
  private walker: PhraseWalker | null = null;
  private sloppy: SloppyPhrase | null = null;
  /** Looks for just the two rarest words, which rules most runs out before common words are decoded. */
  private prefilter: PhraseWalker | null = null;
  /** The states in which it has not been found yet. */
  private pending: StateSet;

  constructor(
    arena: Arena,
    private pattern: Pattern,
  ) {
    super();
    this.words = arena.own(new Conjunction(arena));
    this.pending = arena.own(new StateSet(arena));
    for (let i = 0; i < pattern.words.length; i++) this.words.add(pattern.words.at(i));
    if (pattern.slop <= MAX_WALKED_SLOP) {
      this.walker = arena.own(new PhraseWalker(arena, pattern));
      this.prefilter = arena.own(new PhraseWalker(arena, pattern.rarestPair(arena)));
    } else this.sloppy = arena.own(new SloppyPhrase(arena, pattern));
    this.cost = this.words.cost;
    this.effort = Effort.Positions;
    this.dispatchTo<Phrase>();
  }

  advance(target: i32): i32 {
    return this.words.advance(target);
  }

  keepMatching(run: Run, states: StateSet, isExact: bool): bool {
    if (isExact && !this.mayOccur(run, states)) return false;
    if (!this.words.keepMatching(run, states, isExact)) return false;
    if (!isExact) return true;
    const walker = this.walker;
    const pending = this.pending;
    if (walker === null) {
      pending.clear(run.states);
      for (let state = states.next(0); state >= 0; state = states.next(state + 1))
        if (this.sloppy!.count(run, state) === 0) pending.add(state);
    } else {
      pending.copy(states);
      for (let found = walker.first(run, pending, false); found !== null; found = walker.next(pending))
        if (!pending.remove(found)) return true;
    }
    return states.remove(pending.bits);
  }

  /** Counts the positions at which it starts. */
  addOccurrences(run: Run, states: StateSet, counts: Ints): void {
    const walker = this.walker;
    if (walker === null) {
      for (let state = states.next(0); state >= 0; state = states.next(state + 1))
        counts[state] += this.sloppy!.count(run, state);
      return;
    }
    // With slop, one place of the rarest word can serve several starts.
    for (let found = walker.first(run, states, this.pattern.slop > 0); found !== null; found = walker.next(states)) {
      for (let word = 0; word < states.words; word++)
        for (let rest = found[word]; rest !== 0; rest &= rest - 1) counts[32 * word + ctz(rest)] += 1;
    }
  }

  private mayOccur(run: Run, states: StateSet): bool {
    const prefilter = this.prefilter;
    // With two words and one state, the prefilter would only do the same work twice.
    if (prefilter === null || (run.states === 1 && this.pattern.words.length <= 2)) return true;
    return prefilter.first(run, states, false) !== null;
  }
}
