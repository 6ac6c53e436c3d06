import { BOUND_MARGIN } from '../../../common/assembly/impact';
import { IntList, Ints } from '../../../common/assembly/lists';
import { K1, MAX_RUN_VERSIONS } from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Postings } from '../postings/postings';
import { Query } from './query';
import { Run } from './run';
import { Term } from './term';

/** Has the host call `addList` for each term that the wildcard stands for, until that returns false. */
declare function listTerms(wildcard: Wildcard): void;

const ABSENT = -1;

/**
 * Any number of terms as one, whose frequency is the sum of theirs. It takes a window of runs at a time, and reads one
 * list after the other into it, so its memory does not depend on how many lists there are.
 */
@unmanaged
export class Wildcard extends Term {
  private postings: Postings;
  private start: i32 = 0;
  private end: i32 = 0;
  /** By run of the window: where in `sums` its states are, or ABSENT. */
  private places: IntList;
  /** Each state's change from its parent, summed over the terms. */
  private sums: IntList;
  private changes: Ints;
  /** The most runs in a window, and the most numbers in `sums`. */
  private span: i32;
  private room: i32;
  private hasOverflowed: bool = false;

  constructor(
    arena: Arena,
    private query: Query,
    weight: f64,
    cost: f64,
    windowBytes: i32,
  ) {
    super(arena, weight);
    this.postings = arena.own(new Postings(arena, query.segment.lists));
    this.places = arena.intList();
    this.sums = arena.intList();
    this.changes = arena.ints(MAX_RUN_VERSIONS);
    this.span = max(1, windowBytes / 16);
    this.room = 3 * this.span;
    this.cost = cost;
    this.scoreAs<Wildcard>();
  }

  advance(target: i32): i32 {
    if (target < this.start || target >= this.end) this.openWindow(target);
    const places = this.places.items;
    while (target < this.end && places[target - this.start] === ABSENT) target++;
    return target;
  }

  /** What a frequency without limit would add. */
  upperBound(): f64 {
    return this.weight * (K1 + 1) * BOUND_MARGIN;
  }

  readChanges(run: Run, changes: Ints): void {
    const sums = this.sums.items.from(this.places.get(run.number - this.start));
    for (let state = 0; state < run.states; state++) changes[state] = sums[state];
  }

  /** Adds one term's postings to the window. Returns false if they do not fit. */
  addList(count: f64, listStart: f64, listEnd: f64, skipRows: f64): bool {
    const postings = this.postings.open(count, listStart, listEnd, skipRows);
    const changes = this.changes;
    this.query.run.spend(16);
    for (let run = postings.seek(this.start); run < this.end; run = postings.seek(run + 1)) {
      const states = this.query.segment.runs.states(run);
      if (this.places.get(run - this.start) === ABSENT && !this.makeRoom(run, states)) return false;
      const sums = this.sums.items.from(this.places.get(run - this.start));
      postings.readChanges(changes.zero(states));
      for (let state = 0; state < states; state++) sums[state] += changes[state];
      this.query.run.spend(1 + (states >> 3));
    }
    return true;
  }

  /** A window of one run always has room. */
  private makeRoom(run: i32, states: i32): bool {
    const place = this.sums.length;
    this.hasOverflowed = place > 0 && place + states > this.room;
    if (this.hasOverflowed) return false;
    const places = this.places.items;
    places[run - this.start] = place;
    this.sums
      .ensure(place + states)
      .from(place)
      .zero(states);
    this.sums.length = place + states;
    return true;
  }

  /** A window that proves too full is read again at half the size, which later windows keep. */
  private openWindow(start: i32): void {
    assert(start < this.query.horizon);
    do {
      const size = min(this.span, this.query.horizon - start);
      this.start = start;
      this.end = start + size;
      this.places.ensure(size).fill(ABSENT, size);
      this.places.length = size;
      this.sums.length = 0;
      this.hasOverflowed = false;
      listTerms(this);
      if (this.hasOverflowed) this.span = size >> 1;
    } while (this.hasOverflowed);
  }
}
