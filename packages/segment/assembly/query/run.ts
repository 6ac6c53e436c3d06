import { Ints } from '../../../common/assembly/lists';
import { Timeline } from '../../../common/assembly/timeline-reader';
import { Weave } from '../../../common/assembly/weave-reader';
import { Segment } from '../segment/segment';

/** Lets the host show progress, and stop the query by throwing. The query must then be freed; the segment stays sound. */
declare function tick(run: i32): void;

/** About a millisecond of work. One unit is roughly a state or a posting. */
const WORK_PER_TICK = 1 << 14;

/** The run that a query is at. A call to the host may evict its timeline, lengths and weave, so fetch them again. */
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
    this.addWork(this.states);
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
  addWork(work: i32): void {
    this.workLeft -= work;
    if (this.workLeft >= 0) return;
    this.workLeft = WORK_PER_TICK;
    tick(this.number);
  }
}
