import { check } from '../../../common/assembly/damage';
import { IntList, Ints } from '../../../common/assembly/lists';
import {
  END,
  OFFSET_BYTES,
  SHORT_LIST,
  SKIP_CHUNK,
  SKIP_IMPACT,
  SKIP_LAST_RUN,
  SKIP_ROW_BYTES,
} from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Chunk } from './chunk';
import { Lists } from './lists';

/** The index of the first run at or after `target`, looking at four at a time from `index`. */
function scanTo(runs: Ints, index: i32, target: i32): i32 {
  const targets = i32x4.splat(target);
  for (let passed = 4; passed === 4; index += passed)
    passed = popcnt(i32x4.bitmask(i32x4.lt_s(v128.load(runs.address(index)), targets)));
  return index;
}

function isAmongEight(runs: Ints, run: i32): bool {
  const wanted = i32x4.splat(run);
  return v128.any_true(
    v128.or(i32x4.eq(v128.load(runs.address(0)), wanted), i32x4.eq(v128.load(runs.address(4)), wanted)),
  );
}

/** Reads one term's list. It starts before the first posting, only moves forwards until it is rewound, and stays at END. */
@unmanaged
export class Postings {
  count: i32 = 0;
  run: i32 = 0;
  /** Of the chunk that `glance` found: its last run, and the best impact in it. */
  chunkLast: i32 = 0;
  chunkImpact: i32 = 0;
  private listStart: u64 = 0;
  private listEnd: u64 = 0;
  private skipRows: u64 = 0;
  private chunks: i32 = 0;
  private glanced: i32 = 0;
  private loaded: i32 = 0;
  private index: i32 = 0;
  private chunk: Chunk;

  constructor(
    arena: Arena,
    private lists: Lists,
  ) {
    this.chunk = arena.own(new Chunk(arena, lists));
  }

  /** Starts on the list that the lexicon places so. */
  open(count: f64, listStart: f64, listEnd: f64, skipRows: f64): Postings {
    check(count <= this.lists.runs.count);
    this.count = count as i32;
    this.listStart = listStart as u64;
    this.listEnd = listEnd as u64;
    this.skipRows = skipRows as u64;
    this.chunks = (this.count + this.lists.chunkSize - 1) / this.lists.chunkSize;
    this.loaded = -1;
    this.rewind();
    return this;
  }

  rewind(): void {
    this.run = this.chunkLast = this.glanced = -1;
  }

  /** Finds the chunk that would hold `target`, from the skip rows alone. No lower run may be asked about after it. */
  @inline
  glance(target: i32): void {
    if (target > this.chunkLast) this.findChunk(target);
  }

  /** Moves to the first run at or after `target`, and returns it. */
  @inline
  seek(target: i32): i32 {
    return target <= this.run ? this.run : this.advance(target);
  }

  /** Seeks `target`, and lists the runs from there to `last`, which must not lie past this chunk, whose impact is at most `worst`. */
  listByImpact(target: i32, last: i32, worst: i32, out: IntList): void {
    assert(last <= this.chunkLast);
    out.length = 0;
    if (this.seek(target) > last) return;
    const runs = this.chunk.runs;
    const stop = last === this.chunkLast ? runs.length : scanTo(runs.items, this.index, last + 1);
    this.chunk.listByImpact(this.index, stop, worst, out);
  }

  /** Seeks the first of some rising runs, none of which may lie past this chunk, and keeps those that the list has. */
  keepListed(candidates: IntList): void {
    const items = candidates.items;
    const count = candidates.length;
    assert(count > 0 && items[count - 1] <= this.chunkLast);
    candidates.length = 0;
    if (this.seek(items[0]) === END) return;
    let eight = this.chunk.runs.items.from(this.index);
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const run = items[i];
      while (eight[7] < run) eight = eight.from(8);
      items[kept] = run;
      kept += isAmongEight(eight, run) as i32;
    }
    candidates.length = kept;
  }

  /** Of the current posting, like the two below. */
  @inline
  get impact(): i32 {
    return this.chunk.impactAt(this.index);
  }

  /** How the frequency in each state differs from that in its parent. `out` must hold zeros. */
  @inline
  readChanges(out: Ints): void {
    this.chunk.readChanges(this.index, out);
  }

  @inline
  readPositions(out: IntList): void {
    this.chunk.readPositions(this.index, out);
  }

  private advance(target: i32): i32 {
    assert(target <= END);
    this.glance(target);
    if (this.run === END) return END;
    if (this.loaded !== this.glanced) this.load(this.glanced);
    const runs = this.chunk.runs.items;
    this.index = scanTo(runs, this.index, target);
    this.run = runs[this.index];
    return this.run;
  }

  private skipField(chunk: i32, field: i32, width: i32): u64 {
    return this.lists.skips.readFixed(this.skipRows + (chunk as u64) * SKIP_ROW_BYTES + field, width);
  }

  /** A list of one chunk has no skip row, and may reach to the segment's end. */
  private lastRunOf(chunk: i32): i32 {
    if (this.chunks === 1) return this.lists.runs.count - 1;
    const last = this.skipField(chunk, SKIP_LAST_RUN, 4);
    check(last < (this.lists.runs.count as u64));
    return last as i32;
  }

  /** Gallops, and then halves. */
  private findChunk(target: i32): void {
    let low = this.glanced + 1;
    let high = low;
    for (let step = 1; high < this.chunks && this.lastRunOf(high) < target; high += step, step *= 2) low = high + 1;
    for (high = min(high, this.chunks); low < high;) {
      const middle = (low + high) >> 1;
      if (this.lastRunOf(middle) < target) low = middle + 1;
      else high = middle;
    }
    this.glanced = low;
    this.index = 0;
    if (low >= this.chunks) this.run = this.chunkLast = END;
    else {
      this.chunkLast = this.lastRunOf(low);
      this.chunkImpact = this.chunks > 1 ? (this.skipField(low, SKIP_IMPACT, 1) as i32) : 0;
    }
  }

  private load(number: i32): void {
    const isLong = this.chunks > 1;
    const chunkSize = this.lists.chunkSize;
    this.chunk.load(
      number === 0 ? this.listStart : this.skipField(number, SKIP_CHUNK, OFFSET_BYTES),
      number === this.chunks - 1 ? this.listEnd : this.skipField(number + 1, SKIP_CHUNK, OFFSET_BYTES),
      min(chunkSize, this.count - number * chunkSize),
      number === 0 ? 0 : this.lastRunOf(number - 1) + 1,
      this.chunkLast,
      isLong,
      isLong || this.count > SHORT_LIST,
    );
    this.loaded = number;
  }
}
