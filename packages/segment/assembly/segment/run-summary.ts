import { check } from '../../../common/assembly/damage';
import { MAX_RUN_VERSIONS } from '../../../common/src/format/constants';

/** Whether a run is its whole page, where that is known without decoding its timeline. */
export enum Extent {
  Unknown,
  WholePage,
  WholePageOfOneVersion,
}

/** The facts about a run that nearly every posting needs, kept together so that they cost one cache miss. */
@unmanaged
export class RunSummary {
  streamTokens: i32;
  states: u16;
  extent: u8;
  /** NaN until it is asked for. */
  firstTime: f64;

  @inline
  static at(list: usize, index: i32): RunSummary {
    return changetype<RunSummary>(list + index * offsetof<RunSummary>());
  }

  @inline
  set(states: i64, streamTokens: i64, mostTokens: i32, extent: Extent): void {
    check(states >= 0 && states <= MAX_RUN_VERSIONS && streamTokens >= 0 && streamTokens <= mostTokens);
    this.states = states as u16;
    this.streamTokens = streamTokens as i32;
    this.extent = extent as u8;
    this.firstTime = NaN;
  }
}
