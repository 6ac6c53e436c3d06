import type { Segment } from '../reader/segment.js';
import type { Plan } from '../search/plan.js';

/** Counts something in the stored text of all the states of a run at once. */
export interface TextCounter {
  /** True of every version with a count above 0. Null where there is nothing to go by. */
  readonly needs: Plan | null;
  /** By state; null where all would be 0. */
  count(segment: Segment, run: number): Int32Array | null;
}
