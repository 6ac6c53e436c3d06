import { check } from '../../../common/assembly/damage';
import { allocateInts, ByteList, Ints } from '../../../common/assembly/lists';
import { Timeline } from '../../../common/assembly/timeline-reader';
import { GROUP_ROWS, GROUP_SHIFT } from '../../../common/src/format/constants';
import { BlockCache, powerOfTwoAbove } from './block-cache';
import { Section } from './file';
import { RunColumns } from './run-columns';
import { RunRows } from './run-rows';
import { Extent, Shape } from './shape';

const SHAPE_BYTES = offsetof<Shape>() as i32;
/** From columns, a timeline this short is read faster than it is stored. */
const SHORT_HISTORY = 2;

/**
 * What is known of each run of a segment, decoded on demand and kept within a budget. It has either columns (format 2),
 * or rows (format 1), where most facts take the run's whole timeline. Nothing else in the kernel knows which.
 */
@unmanaged
export class Runs {
  private timelines: BlockCache<Timeline>;
  private short: Timeline = Timeline.allocate(SHORT_HISTORY);
  private shortRun: i32 = -1;
  private shapes: usize;
  private shapeMask: i32;
  /** By group of places in `shapes`: which group of runs is there, plus one. */
  private shapedGroups: Ints;

  constructor(
    private columns: RunColumns | null,
    private rows: RunRows | null,
    public count: i32,
    /** No run's stream is longer. */
    private mostTokens: i32,
    cacheBytes: i32,
  ) {
    const places = powerOfTwoAbove(max(GROUP_ROWS, min(count, ((0.4 * cacheBytes) / SHAPE_BYTES) as i32)));
    this.shapes = heap.alloc(places * SHAPE_BYTES);
    this.shapeMask = places - 1;
    this.shapedGroups = allocateInts(places >> GROUP_SHIFT).fill(0, places >> GROUP_SHIFT);
    this.timelines = new BlockCache<Timeline>(count, cacheBytes - places * SHAPE_BYTES);
  }

  @inline
  states(run: i32): i32 {
    return this.shapeOf(run).states;
  }

  @inline
  streamTokens(run: i32): i32 {
    return this.shapeOf(run).streamTokens;
  }

  /** Whether its stream is the text of its one state, if it has any, so that no weave is stored. */
  @inline
  isUnwoven(run: i32): bool {
    return this.columns !== null && this.states(run) <= 1;
  }

  /** True only of a page of one version, and then its `firstTime` is all its timeline has to say. */
  @inline
  isSingleVersion(run: i32): bool {
    return this.extentOf(run) === Extent.WholePageOfOneVersion;
  }

  /** Valid until another run's is asked for, like `lengths`. */
  @inline
  timeline(run: i32): Timeline {
    const known = run === this.shortRun ? this.short : this.timelines.get(run);
    return known !== null ? known : this.loadTimeline(run);
  }

  /** By state, in tokens. A shape starts with the length of an only state. */
  @inline
  lengths(run: i32): Ints {
    return this.isUnwoven(run) ? changetype<Ints>(this.shapeOf(run)) : this.timeline(run).lengths;
  }

  @inline
  versions(run: i32): i32 {
    if (this.isSingleVersion(run)) return 1;
    const columns = this.columns;
    return columns !== null ? columns.versions(run) : this.timeline(run).versions;
  }

  /** How many runs of its page come before this one. */
  @inline
  part(run: i32): i32 {
    if (this.extentOf(run) !== Extent.Unknown) return 0;
    const columns = this.columns;
    return columns !== null ? columns.part(run) : this.timeline(run).part;
  }

  @inline
  endsPage(run: i32): bool {
    if (this.extentOf(run) !== Extent.Unknown) return true;
    const columns = this.columns;
    return columns !== null ? columns.endsPage(run) : !isFinite(this.timeline(run).until);
  }

  @inline
  firstTime(run: i32): f64 {
    const shape = this.shapeOf(run);
    if (isNaN(shape.firstTime)) shape.firstTime = this.readFirstTime(run);
    return shape.firstTime;
  }

  @inline
  lastTime(run: i32): f64 {
    if (this.isSingleVersion(run)) return this.firstTime(run);
    const columns = this.columns;
    return columns !== null ? columns.lastTime(run) : this.timeline(run).times[this.versions(run) - 1];
  }

  /** `run` if it is in the namespace; else a later run, before which none is. */
  seekNamespace(run: i32, id: i64): i32 {
    const columns = this.columns;
    return columns !== null ? columns.seekNamespace(run, id) : run + ((this.timeline(run).namespaceId !== id) as i32);
  }

  weaveRecord(run: i32, weaves: Section): ByteList {
    const columns = this.columns;
    return columns !== null ? columns.weaveRecord(run, weaves) : this.rows!.weaveRecord(run, weaves);
  }

  @inline
  private extentOf(run: i32): Extent {
    return this.shapeOf(run).extent;
  }

  @inline
  private shapeOf(run: i32): Shape {
    assert(run >= 0 && run < this.count);
    const place = run & this.shapeMask;
    if (this.shapedGroups[place >> GROUP_SHIFT] !== (run >> GROUP_SHIFT) + 1) this.loadShapes(run >> GROUP_SHIFT);
    return Shape.at(this.shapes, place);
  }

  private loadShapes(group: i32): void {
    const columns = this.columns;
    const first = group << GROUP_SHIFT;
    const count = min(GROUP_ROWS, this.count - first);
    const shapes = this.shapes + (first & this.shapeMask) * SHAPE_BYTES;
    if (columns !== null) columns.readShapes(first, count, this.mostTokens, shapes);
    else this.rows!.readShapes(first, count, this.mostTokens, shapes);
    this.shapedGroups[(first & this.shapeMask) >> GROUP_SHIFT] = group + 1;
  }

  private readFirstTime(run: i32): f64 {
    const columns = this.columns;
    return columns !== null ? columns.firstTime(run) : this.timeline(run).times[0];
  }

  private loadTimeline(run: i32): Timeline {
    const columns = this.columns;
    if (columns === null) return this.keep(run, this.rows!.readTimeline(run));
    const versions = columns.versions(run);
    const timeline = versions > SHORT_HISTORY ? Timeline.allocate(versions) : this.short;
    timeline.versions = versions;
    columns.readTimeline(run, timeline);
    return this.keep(run, timeline);
  }

  @inline
  private keep(run: i32, timeline: Timeline): Timeline {
    check(timeline.stateCount === this.states(run));
    if (timeline !== this.short) return this.timelines.set(run, timeline, timeline.bytes);
    this.shortRun = run;
    return timeline;
  }
}
