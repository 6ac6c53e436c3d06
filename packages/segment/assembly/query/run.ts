import { Ints } from '../../../common/assembly/lists';
import { Timeline } from '../../../common/assembly/timeline-reader';
import { Weave } from '../../../common/assembly/weave-reader';
import { Segment } from '../segment/segment';

/** Lets the host show progress, and stop the query by throwing. The query must then be freed; the segment stays sound. */
declare function tick(run: i32): void;

/** In units of roughly a state or a posting. It comes to a millisecond or so. */
const WORK_PER_TICK = 1 << 14;

/** The run that a query is at. Its timeline, lengths and weave must be asked for anew after any call to the host. */
@unmanaged
export class Run {
  number: i32 = -1;
  states: i32 = 0;
  private workLeft: i32 = WORK_PER_TICK;

  constructor(public segment: Segment) {}

  @inline
  moveTo(number: i32): Run {
    this.number = number;
    this.states = this.segment.runs.states(number);
    this.spend(this.states);
    return this;
  }

  @inline
  get streamTokens(): i32 {
    return this.segment.runs.streamTokens(this.number);
  }

  @inline
  get timeline(): Timeline {
    return this.segment.runs.timeline(this.number);
  }

  /** By state, in tokens. */
  @inline
  get lengths(): Ints {
    return this.segment.runs.lengths(this.number);
  }

  @inline
  get weave(): Weave {
    return this.segment.weaves.get(this.number);
  }

  /** Every loop that can take long reports its work here. */
  @inline
  spend(work: i32): void {
    this.workLeft -= work;
    if (this.workLeft >= 0) return;
    this.workLeft = WORK_PER_TICK;
    tick(this.number);
  }
}
