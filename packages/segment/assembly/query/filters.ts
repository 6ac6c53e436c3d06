// Cursors that take or leave whole pages.
import { ByteList, Ints } from '../../../common/assembly/lists';
import { END } from '../../../common/src/format/constants';
import { Runs } from '../segment/runs';
import { Cursor } from './cursor';
import { Run } from './run';
import { StateSet } from './state-set';

@unmanaged
class Filter extends Cursor {
  constructor() {
    super();
    this.cost = END;
  }

  keepMatching(_run: Run, _states: StateSet, _isExact: bool): bool {
    return true;
  }

  addOccurrences(_run: Run, _states: StateSet, _counts: Ints): void {
    // A filter matches no text, so it has no occurrences.
  }
}

/** Passes over the pages that an update has replaced or removed. */
@unmanaged
export class LivePages extends Filter {
  constructor(private dead: ByteList) {
    super();
    this.dispatchTo<LivePages>();
  }

  advance(target: i32): i32 {
    assert(target >> 3 < this.dead.length);
    return target + (((load<u8>(this.dead.data + (target >> 3)) as i32) >> (target & 7)) & 1);
  }
}

@unmanaged
export class InNamespace extends Filter {
  constructor(
    private runs: Runs,
    private id: i64,
  ) {
    super();
    this.dispatchTo<InNamespace>();
  }

  advance(target: i32): i32 {
    return this.runs.seekNamespace(target, this.id);
  }
}
