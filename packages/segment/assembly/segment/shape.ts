import { check } from '../../../common/assembly/damage';
import { MAX_RUN_VERSIONS } from '../../../common/src/format/constants';

/** What a run is of its page, where that is known without its timeline. */
export enum Extent {
  Unknown,
  WholePage,
  WholePageOfOneVersion,
}

/** What nearly every posting needs to know of its run, side by side so that it takes one read from memory. */
@unmanaged
export class Shape {
  streamTokens: i32;
  states: u16;
  extent: u8;
  /** NaN until it is asked for. */
  firstTime: f64;

  @inline
  static at(list: usize, index: i32): Shape {
    return changetype<Shape>(list + index * offsetof<Shape>());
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
