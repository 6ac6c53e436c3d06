import { Ints } from '../../../common/assembly/lists';
import { Cursor, Effort } from './cursor';
import { Run } from './run';
import { StateSet } from './state-set';

/** Takes the states that do not match out of the set, and returns whether any is left. */
declare function checkStates(clause: Checked, run: i32, states: StateSet): bool;
/** The first run from `target` on that the host does not rule out, or END. */
declare function nextToCheck(clause: Checked, target: i32): i32;
declare function countInStates(clause: Checked, run: i32, states: StateSet, counts: Ints): void;

/** A clause that the host decides, from a title or the text. `needs` chooses the runs and states to ask it about. */
@unmanaged
export class Checked extends Cursor {
  constructor(
    private needs: Cursor,
    readsText: bool,
    private hostSkips: bool,
  ) {
    super();
    this.cost = needs.cost;
    this.effort = max(needs.effort, readsText ? Effort.Text : Effort.Title);
    this.dispatchTo<Checked>();
  }

  advance(target: i32): i32 {
    const run = this.needs.seek(target);
    return run === target && this.hostSkips ? nextToCheck(this, target) : run;
  }

  keepMatching(run: Run, states: StateSet, isExact: bool): bool {
    return this.needs.narrow(run, states, isExact) && (!isExact || checkStates(this, run.number, states));
  }

  addOccurrences(run: Run, states: StateSet, counts: Ints): void {
    countInStates(this, run.number, states, counts);
  }
}
