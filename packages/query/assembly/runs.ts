// What is known of each run, decoded on demand and kept within a budget.
import { check } from '../../common/assembly/bit-reader';
import { ByteList, Ints } from '../../common/assembly/lists';
import { readTimeline, Timeline } from '../../common/assembly/timeline-reader';
import { readWeave, Weave } from '../../common/assembly/weave-reader';
import {
  MAX_RUN_VERSIONS,
  OFFSET_BYTES,
  RUN_ROW_BYTES,
  RUN_STATES,
  RUN_STREAM_TOKENS,
  RUN_TIMELINE,
  RUN_WEAVE,
} from '../../common/src/format/constants';
import { readBytes, readFixed, runRows, Section, timelines, weaves } from './pages';

const MAX_SLOTS = 1 << 16;
/** What the allocator adds to each block. */
const BLOCK_OVERHEAD = 16;

/** Fresh from the system, so that only the pages that are used cost any time. It is never freed. */
function untouchedZeros(count: i32): Ints {
  const page = memory.grow((count >> 14) + 1);
  if (page < 0) unreachable();
  return changetype<Ints>(page << 16);
}

/** Each run has one slot, so that a hit costs a compare. */
@unmanaged
class RunCache {
  /** Triples of run + 1, address and size. */
  private entries: Ints = changetype<Ints>(0);
  private mask: i32 = 0;
  private room: i32 = 0;
  private held: i32 = 0;
  private hand: i32 = 0;

  open(slots: i32, maxBytes: i32): void {
    this.entries = untouchedZeros(3 * slots);
    this.mask = slots - 1;
    this.room = maxBytes;
  }

  @inline
  get(run: i32): usize {
    const entry = this.entries.from(3 * (run & this.mask));
    return select(entry[1], 0, entry[0] === run + 1);
  }

  /** Something larger than the budget is still kept, alone. Whatever else was got from this cache may be gone. */
  set(run: i32, address: usize, bytes: i32): void {
    this.drop(run & this.mask);
    // An odd stride visits every slot, and spreads the losses, so that a scan in order still finds most of what fits.
    while (this.held > 0 && this.room < bytes) this.drop((this.hand = (this.hand + 0x9e37) & this.mask));
    const entry = this.entries.from(3 * (run & this.mask));
    entry[0] = run + 1;
    entry[1] = address as i32;
    entry[2] = bytes + BLOCK_OVERHEAD;
    this.room -= entry[2];
    this.held++;
  }

  private drop(slot: i32): void {
    const entry = this.entries.from(3 * slot);
    if (entry[0] === 0) return;
    heap.free(entry[1]);
    entry[0] = 0;
    this.room += entry[2];
    this.held--;
  }
}

export let runCount = 0;
const timelineCache = new RunCache();
const weaveCache = new RunCache();
const edgeCache = new RunCache();
const record = new ByteList();
/** Triples of run + 1, states and stream tokens, which passing over a posting needs. */
let shapes = changetype<Ints>(0);
let shapeMask = 0;

export function openRuns(runs: i32, timelineBytes: i32, weaveBytes: i32, edgeBytes: i32): void {
  const slots = 2 << (31 - clz(max(1, min(min(runs, MAX_SLOTS), timelineBytes >> 6) - 1)));
  runCount = runs;
  timelineCache.open(slots, timelineBytes);
  weaveCache.open(slots, weaveBytes);
  edgeCache.open(slots, edgeBytes);
  shapes = untouchedZeros(3 * slots);
  shapeMask = slots - 1;
}

function rowField(run: i32, field: i32, width: i32): u64 {
  return readFixed(runRows, (run as u64) * RUN_ROW_BYTES + field, width);
}

function loadRecord(run: i32, field: i32, section: Section): void {
  const start = rowField(run, field, OFFSET_BYTES);
  const end = run + 1 < runCount ? rowField(run + 1, field, OFFSET_BYTES) : section.size;
  check(start <= end && end <= section.size && end - start < 1 << 28);
  readBytes(section, start, (end - start) as i32, record.refill((end - start) as i32));
}

/** Index 1 is its states, and 2 its stream tokens. */
export function shapeOf(run: i32): Ints {
  const shape = shapes.from(3 * (run & shapeMask));
  if (shape[0] === run + 1) return shape;
  shape[0] = run + 1;
  shape[1] = rowField(run, RUN_STATES, 2) as i32;
  shape[2] = rowField(run, RUN_STREAM_TOKENS, 4) as i32;
  check(shape[1] <= MAX_RUN_VERSIONS && shape[2] >>> 28 === 0);
  return shape;
}

/** Valid until another run's is asked for, like a weave. */
export function timelineOf(run: i32): Timeline {
  const cached = timelineCache.get(run);
  if (cached !== 0) return changetype<Timeline>(cached);
  loadRecord(run, RUN_TIMELINE, timelines);
  const timeline = readTimeline(record.data, record.length);
  check(timeline.stateCount === shapeOf(run)[1]);
  timelineCache.set(run, changetype<usize>(timeline), timeline.bytes);
  return timeline;
}

export function weaveOf(run: i32): Weave {
  const cached = weaveCache.get(run);
  if (cached !== 0) return changetype<Weave>(cached);
  const timeline = timelineOf(run);
  loadRecord(run, RUN_WEAVE, weaves);
  const weave = readWeave(record.data, record.length, timeline.parents, timeline.stateCount);
  check(weave.starts[weave.fragments] === shapeOf(run)[2]);
  weaveCache.set(run, changetype<usize>(weave), 4 * weave.ints);
  return weave;
}

/** The stream positions at which a fragment starts or ends, as a bit set; null if they are not known, or the weave is. */
export function edgesAlone(run: i32): Ints | null {
  return weaveCache.get(run) === 0 ? changetype<Ints>(edgeCache.get(run)) : null;
}

export function rememberEdges(run: i32, weave: Weave): void {
  if (edgeCache.get(run) !== 0) return;
  const starts = weave.starts;
  const words = (starts[weave.fragments] >> 5) + 1;
  const edges = changetype<Ints>(heap.alloc(words << 2)).fill(0, words);
  for (let fragment = 0; fragment <= weave.fragments; fragment++) edges[starts[fragment] >> 5] |= 1 << starts[fragment];
  edgeCache.set(run, changetype<usize>(edges), words << 2);
}
