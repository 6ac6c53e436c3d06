// A cursor with a planted fault, behind a real conjunction.
import { allocateInts, Ints } from '../../../packages/common/assembly/lists';
import { END } from '../../../packages/common/src/format/constants';
import { Arena } from '../../../packages/segment/assembly/arena';
import { Cursor, Effort } from '../../../packages/segment/assembly/query/cursor';
import { Conjunction } from '../../../packages/segment/assembly/query/groups';
import { Run } from '../../../packages/segment/assembly/query/run';
import { StateSet } from '../../../packages/segment/assembly/query/state-set';
import { Segment } from '../../../packages/segment/assembly/segment/segment';

/** Yields the runs 0, 10 and 20. Where it should return `wrongAt`, it returns `wrong`. */
@unmanaged
class Tens extends Cursor {
  constructor(
    private wrongAt: i32,
    private wrong: i32,
  ) {
    super();
    this.effort = Effort.Frequencies;
    this.dispatchTo<Tens>();
  }

  advance(target: i32): i32 {
    const run = target > 20 ? END : ((target + 9) / 10) * 10;
    return run === this.wrongAt ? this.wrong : run;
  }

  keepMatching(_run: Run, _states: StateSet, _isExact: bool): bool {
    return true;
  }

  addOccurrences(_run: Run, _states: StateSet, counts: Ints): void {
    counts[0] += 1;
  }
}

const arena = new Arena();

function runAt(number: i32): Run {
  const run = new Run(changetype<Segment>(heap.alloc(0)));
  run.number = number;
  return run;
}

export function open(wrongAt: i32, wrong: i32): Cursor {
  const conjunction = new Conjunction(arena);
  conjunction.add(new Tens(wrongAt, wrong));
  return conjunction;
}

export function openLeaf(): Cursor {
  return new Tens(-1, -1);
}

export function seek(cursor: Cursor, target: i32): i32 {
  return cursor.seek(target);
}

export function rewind(cursor: Cursor): void {
  cursor.rewind();
}

export function bound(cursor: Cursor): f64 {
  return cursor.bound();
}

export function narrow(cursor: Cursor, run: i32): bool {
  return cursor.narrow(runAt(run), new StateSet(arena), true);
}

export function count(cursor: Cursor, run: i32): void {
  cursor.count(runAt(run), new StateSet(arena), allocateInts(1));
}
