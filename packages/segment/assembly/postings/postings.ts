import { check } from '../../../common/assembly/damage';
import { IntList, Ints } from '../../../common/assembly/lists';
import { END, SHORT_LIST } from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Chunk } from './chunk';
import { Lists } from './lists';
import { SkipRows } from './skip-rows';

/** The index of the first run at or after `target`, looking at four at a time from `index`. */
export function scanTo(runs: Ints, index: i32, target: i32): i32 {
  const targets = i32x4.splat(target);
  for (let passed = 4; passed === 4; index += passed)
    passed = popcnt(i32x4.bitmask(i32x4.lt_s(v128.load(runs.address(index)), targets)));
  return index;
}

/** Reads one term's list. It starts before the first posting, only moves forwards until it is rewound, and stays at END. */
@unmanaged
export class Postings {
  count: i32 = 0;
  run: i32 = 0;
  /** Of the chunk that `shallowSeek` found: its last run, and the best impact in it. */
  chunkLast: i32 = 0;
  chunkImpact: i32 = 0;
  /** The chunk that has `run`, and its index there. */
  chunk: Chunk;
  index: i32 = 0;
  private listStart: u64 = 0;
  private listEnd: u64 = 0;
  private skipRows: SkipRows;
  private sought: i32 = 0;
  private loaded: i32 = 0;
  /** The last run of the chunk that `index` is in, or -1 until it is in one. */
  private indexedLast: i32 = 0;

  constructor(
    arena: Arena,
    private lists: Lists,
  ) {
    this.chunk = arena.own(new Chunk(arena, lists));
    this.skipRows = arena.own(new SkipRows(arena, lists));
  }

  /** Opens a list, given its entry in the lexicon. */
  open(count: f64, listStart: f64, listEnd: f64, skipRows: f64): Postings {
    check(count <= this.lists.runs.count);
    this.count = count as i32;
    this.listStart = listStart as u64;
    this.listEnd = listEnd as u64;
    this.skipRows.open(skipRows as u64, (this.count + this.lists.chunkSize - 1) / this.lists.chunkSize);
    this.loaded = -1;
    this.rewind();
    return this;
  }

  rewind(): void {
    this.run = this.chunkLast = this.sought = this.indexedLast = -1;
  }

  /** Finds the chunk for `target` from the skip rows, without decoding it. Later targets must not be lower. */
  @inline
  shallowSeek(target: i32): void {
    if (target > this.chunkLast) this.findChunk(target);
  }

  /** Moves to the first run at or after `target`, and returns it. */
  @inline
  seek(target: i32): i32 {
    if (target <= this.run) return this.run;
    // A fast path: a scan of the whole list usually wants the very next posting.
    if (target <= this.indexedLast) {
      const next = this.chunk.runs.items[this.index + 1];
      if (next >= target) {
        this.index++;
        this.run = next;
        return next;
      }
    }
    return this.advance(target);
  }

  /** This and the next two methods are about the current posting. */
  @inline
  get impact(): i32 {
    return this.chunk.impacts[this.index];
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
    this.shallowSeek(target);
    if (this.run === END) return END;
    if (this.loaded !== this.sought) this.load(this.sought);
    const runs = this.chunk.runs.items;
    this.index = scanTo(runs, this.index, target);
    this.run = runs[this.index];
    this.indexedLast = runs[this.chunk.runs.length - 1];
    return this.run;
  }

  /** A list of one chunk has no skip row, and may reach to the segment's end. */
  private findChunk(target: i32): void {
    const rows = this.skipRows;
    const isLong = rows.count > 1;
    const lastRun = this.lists.runs.count - 1;
    const number = isLong ? rows.find(this.sought + 1, target) : ((target > lastRun) as i32);
    this.sought = number;
    this.index = 0;
    this.indexedLast = -1;
    if (number >= rows.count) this.run = this.chunkLast = END;
    else {
      this.chunkLast = isLong ? rows.lastRunOf(number) : lastRun;
      this.chunkImpact = isLong ? rows.bestImpactOf(number) : 0;
    }
  }

  private load(number: i32): void {
    const rows = this.skipRows;
    const isLong = rows.count > 1;
    const chunkSize = this.lists.chunkSize;
    this.chunk.load(
      number === 0 ? this.listStart : rows.offsetOf(number),
      number === rows.count - 1 ? this.listEnd : rows.offsetOf(number + 1),
      min(chunkSize, this.count - number * chunkSize),
      number === 0 ? 0 : rows.lastRunOf(number - 1) + 1,
      this.chunkLast,
      isLong,
      isLong || this.count > SHORT_LIST,
    );
    this.loaded = number;
  }
}
