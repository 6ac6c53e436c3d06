import { Ints, List } from '../../../common/assembly/lists';
import { END, MAX_RUN_VERSIONS } from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Proximity } from '../score/proximity';
import { Pruner } from '../score/pruner';
import { Scorer } from '../score/scorer';
import { Segment } from '../segment/segment';
import { Cursor } from './cursor';
import { Run } from './run';
import { StateSet } from './state-set';
import { Word } from './word';

/** A tree of cursors on one segment, and its scorer. Any number of queries may be alive at once. */
@unmanaged
export class Query {
  /** From `finish` on. */
  root!: Cursor;
  proximity!: Proximity;
  words: List<Word>;
  pruner: Pruner;
  run: Run;
  /** The states of `run` that may still match. */
  states: StateSet;
  /** No run from here on will be asked about for now, so a cursor that reads ahead may stop there. */
  horizon: i32 = 0;
  private cursors: List<Cursor>;
  /** Cursors may have left the runs before this one behind. */
  private reached: i32 = 0;
  private counts: Ints;

  constructor(
    public arena: Arena,
    public segment: Segment,
    public scorer: Scorer,
  ) {
    this.words = arena.list<Word>();
    this.pruner = arena.own(new Pruner(arena, scorer, segment.lists.chunkSize));
    this.run = arena.own(new Run(segment));
    this.states = arena.own(new StateSet(arena));
    this.cursors = arena.list<Cursor>();
    this.counts = arena.ints(MAX_RUN_VERSIONS);
  }

  adopt<Kind extends Cursor>(cursor: Kind): Kind {
    this.cursors.add(this.arena.own(cursor));
    return cursor;
  }

  finish(root: Cursor): void {
    this.root = root;
    this.proximity = this.arena.own(new Proximity(this.arena, this.scorer));
  }

  /** Makes ready for runs in `[first, end)`, in rising order. Going back costs little more than reading each chunk again. */
  aim(first: i32, end: i32): void {
    assert(first >= 0 && end <= this.segment.runs.count);
    if (first < this.reached) {
      for (let i = 0; i < this.cursors.length; i++) this.cursors.at(i).current = -1;
      for (let i = 0; i < this.words.length; i++) this.words.at(i).postings.rewind();
      this.pruner.rewind();
    }
    this.reached = first;
    this.horizon = end;
  }

  /** The first run from `target` on that has the terms which a match needs, and bounds that allow a score of `floor`; or END. */
  nextRun(target: i32, floor: f64): i32 {
    while (target < this.horizon) {
      const promising = floor > 0 ? this.pruner.seek(target, floor) : target;
      this.reached = promising;
      if (promising >= this.horizon) break;
      this.run.spend(4);
      target = this.root.seek(promising);
      if (target > promising) continue;
      if (floor === 0 || this.pruner.isExact || this.scorer.boundAt(target) >= floor) return target;
      target++;
    }
    return END;
  }

  /** Goes to one run, wherever it is. */
  visit(number: i32): Run {
    this.aim(number, number + 1);
    return this.run.moveTo(number);
  }

  /** Finds the states of any run that match. */
  matchRun(number: i32): bool {
    const run = this.visit(number);
    return run.states > 0 && this.root.yields(number) && this.narrow(this.states.fill(run.states), true);
  }

  @inline
  narrow(states: StateSet, isExact: bool): bool {
    return this.root.narrow(this.run, states, isExact);
  }

  /** By state, after a match: how often the clauses that matched occur; 0 in a state that does not match. */
  countOccurrences(): Ints {
    this.root.count(this.run, this.states, this.counts.zero(this.run.states));
    return this.counts;
  }
}
