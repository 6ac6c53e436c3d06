import { check } from '../../common/assembly/bit-reader';
import { boundOf } from '../../common/assembly/impact';
import { IntList, Ints } from '../../common/assembly/lists';
import { Timeline } from '../../common/assembly/timeline-reader';
import {
  END,
  NO_STATE,
  OFFSET_BYTES,
  SHORT_LIST,
  SKIP_CHUNK,
  SKIP_IMPACT,
  SKIP_LAST_RUN,
  SKIP_ROW_BYTES,
} from '../../common/src/format/constants';
import { Chunk } from './chunk';
import { readFixed, skips } from './pages';
import { runCount } from './runs';

let chunkSize = 0;

export function setChunkSize(size: i32): void {
  chunkSize = size;
}

/** A query's term, and a cursor on its postings. That starts before the first, only moves forwards, and stays at END. */
@unmanaged
export class Term {
  /** Above 0, and different among the terms of one query. */
  number: i32 = 0;
  weight: f64 = 0;
  postings: i32 = 0;
  run: i32 = 0;
  /** Of the chunk that `glance` found: its last run, and the most that one of its postings can add to a score. */
  chunkLast: i32 = 0;
  chunkBound: f64 = 0;
  private listStart: u64 = 0;
  private listEnd: u64 = 0;
  private skipRows: u64 = 0;
  private chunks: i32 = 0;
  private glanced: i32 = 0;
  private loaded: i32 = 0;
  private index: i32 = 0;
  private chunk: Chunk = new Chunk();
  private frequencyList: IntList = new IntList();
  private positionList: IntList = new IntList();
  private frequenciesOf: i32 = 0;
  /** How many of the frequencies are no longer changes. */
  private summed: i32 = 0;
  private positionsOf: i32 = 0;

  open(postings: i32, listStart: u64, listEnd: u64, skipRows: u64): void {
    check(postings >= 0 && postings <= runCount);
    this.postings = postings;
    this.listStart = listStart;
    this.listEnd = listEnd;
    this.skipRows = skipRows;
    this.chunks = (postings + chunkSize - 1) / chunkSize;
    this.loaded = this.frequenciesOf = this.positionsOf = -1;
    this.rewind();
  }

  rewind(): void {
    this.run = this.chunkLast = this.glanced = -1;
  }

  /** The most that the current posting can add to a score. */
  @inline
  get bound(): f64 {
    return this.weight * boundOf(this.chunk.impactAt(this.index));
  }

  /** Finds the chunk that would hold `target`, from the skip rows alone. No lower run may be asked about after it. */
  @inline
  glance(target: i32): void {
    if (target > this.chunkLast) this.findChunk(target);
  }

  /** Moves to the first run at or after `target`, and returns it. */
  seek(target: i32): i32 {
    if (target <= this.run) return this.run;
    this.glance(target);
    if (this.run === END) return END;
    if (this.loaded !== this.glanced) this.load(this.glanced);
    const runs = this.chunk.runs.items;
    const targets = i32x4.splat(target);
    let index = this.index;
    for (let passed = 4; passed === 4; index += passed)
      passed = popcnt(i32x4.bitmask(i32x4.lt_s(v128.load(runs.address(index)), targets)));
    this.index = index;
    this.run = runs[index];
    return this.run;
  }

  @inline
  isIn(run: i32): bool {
    return this.run === run || this.seek(run) === run;
  }

  /** Like `seek`, but up to the run `last`, which must not lie past this chunk, it passes over postings whose bound is too low. */
  seekAbove(target: i32, last: i32, needed: f64): i32 {
    if (this.seek(target) > last) return this.run;
    const runs = this.chunk.runs.items;
    const count = this.chunk.runs.length;
    while (runs[this.index] <= last && this.bound < needed) {
      // The next chunk may yet be skipped whole, so the cursor stays on this one's last posting.
      if (this.index === count - 1) return last + 1;
      this.index++;
      this.run = runs[this.index];
    }
    return this.run;
  }

  /** By state of the current run, up to `stop`. */
  frequencies(timeline: Timeline, stop: i32 = timeline.stateCount): Ints {
    const states = timeline.stateCount;
    // A zero before the first stands for NO_STATE.
    const values = this.frequencyList.ensure(states + 16).from(1);
    if (this.frequenciesOf !== this.run) {
      this.frequenciesOf = this.run;
      this.summed = 0;
      for (let state = NO_STATE; state < states; state += 16)
        for (let part = 0; part < 16; part += 4) v128.store(values.address(state + part), i32x4.splat(0));
      this.chunk.readChanges(this.index, values);
    }
    const parents = timeline.parents;
    for (let state = this.summed; state < stop; state++) values[state] += values[parents[state]];
    this.summed = max(this.summed, stop);
    return values;
  }

  /** In the stream of the current run. */
  positions(): IntList {
    if (this.positionsOf !== this.run) this.chunk.readPositions(this.index, this.positionList);
    this.positionsOf = this.run;
    return this.positionList;
  }

  private skipField(chunk: i32, field: i32, width: i32): u64 {
    return readFixed(skips, this.skipRows + (chunk as u64) * SKIP_ROW_BYTES + field, width);
  }

  private lastRunOf(chunk: i32): i32 {
    return this.chunks > 1
      ? (min(this.skipField(chunk, SKIP_LAST_RUN, 4), (runCount - 1) as u64) as i32)
      : runCount - 1;
  }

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
    if (low >= this.chunks) {
      this.run = this.chunkLast = END;
      this.chunkBound = 0;
    } else {
      this.chunkLast = this.lastRunOf(low);
      this.chunkBound = this.weight * boundOf(this.chunks > 1 ? (this.skipField(low, SKIP_IMPACT, 1) as i32) : 0);
    }
  }

  private load(number: i32): void {
    const isLong = this.chunks > 1;
    this.chunk.load(
      number === 0 ? this.listStart : this.skipField(number, SKIP_CHUNK, OFFSET_BYTES),
      number === this.chunks - 1 ? this.listEnd : this.skipField(number + 1, SKIP_CHUNK, OFFSET_BYTES),
      min(chunkSize, this.postings - number * chunkSize),
      number === 0 ? 0 : this.lastRunOf(number - 1) + 1,
      this.chunkLast,
      isLong,
      isLong || this.postings > SHORT_LIST,
    );
    this.loaded = number;
  }
}

@unmanaged
export class TermList {
  private addresses: IntList = new IntList();

  @inline
  get length(): i32 {
    return this.addresses.length;
  }

  @inline
  at(index: i32): Term {
    return changetype<Term>(this.addresses.items[index]);
  }

  push(term: Term): void {
    this.addresses.push(changetype<i32>(term));
  }

  /** Moves a term to the front. */
  promote(index: i32): void {
    const addresses = this.addresses.items;
    const promoted = addresses[index];
    for (; index > 0; index--) addresses[index] = addresses[index - 1];
    addresses[0] = promoted;
  }

  clear(): void {
    this.addresses.length = 0;
  }
}
