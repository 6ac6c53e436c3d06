import { Ints } from '../../../common/assembly/lists';
import { Run } from './run';
import { StateSet } from './state-set';

/** What it takes to tell exactly which states of a run match, cheapest first. */
export enum Effort {
  /** Nothing: all the states of a run that the cursor yields. */
  None,
  Frequencies,
  Title,
  Positions,
  Text,
}

/**
 * The contract of everything that yields runs. A cursor starts before the first run, and the targets that it is given
 * never fall until the query is rewound. The next run is a seek to one past `current`.
 *
 * `seek` may stop short, at a run that then proves not to match. In return no cursor moves another past the target, so
 * one word's cursor serves every clause that has the word, and the scorer too.
 *
 * Objects outside the garbage collector have no virtual methods. So a kind of cursor defines `advance`, `keepMatching`
 * and `addOccurrences`, and its constructor calls `dispatchTo`, which fails to compile if one is missing.
 */
@unmanaged
export class Cursor {
  /** What `seek` last returned. */
  current: i32 = -1;
  /** About how many runs it yields. The cheapest cursor leads a conjunction. */
  cost: f64 = 0;
  effort: Effort = Effort.None;
  /** Whether every run that it yields has a state that matches. */
  isCertain: bool = false;
  protected onBound: (cursor: Cursor) => f64 = () => 0;
  private onSeek!: (cursor: Cursor, target: i32) => i32;
  private onNarrow!: (cursor: Cursor, run: Run, states: StateSet, isExact: bool) => bool;
  private onCount!: (cursor: Cursor, run: Run, states: StateSet, counts: Ints) => void;

  /** Returns `target` if that run has the terms that a match needs. Otherwise, a later run before which none has, or END. */
  @inline
  seek(target: i32): i32 {
    if (target >= this.current) this.current = this.onSeek(this, target);
    return this.current;
  }

  @inline
  yields(run: i32): bool {
    return this.seek(run) === run;
  }

  /** The most that it adds to a score in the run that it has just yielded. Only terms add any, in whatever clause. */
  @inline
  bound(): f64 {
    return this.onBound(this);
  }

  /**
   * Keeps those of some states that match, in the run that it has just yielded. Unless `isExact`, it looks at nothing
   * dearer than frequencies, and keeps all that may match. Returns whether any is left; if not, the set holds anything.
   */
  @inline
  narrow(run: Run, states: StateSet, isExact: bool): bool {
    return this.onNarrow(this, run, states, isExact);
  }

  /** For each of some states that match, adds to its count how often the clause occurs in it. */
  count(run: Run, states: StateSet, counts: Ints): void {
    this.onCount(this, run, states, counts);
  }

  protected dispatchTo<Kind>(): void {
    this.onSeek = (cursor, target) => changetype<Kind>(cursor).advance(target);
    this.onNarrow = (cursor, run, states, isExact) => changetype<Kind>(cursor).keepMatching(run, states, isExact);
    this.onCount = (cursor, run, states, counts) => changetype<Kind>(cursor).addOccurrences(run, states, counts);
  }
}
