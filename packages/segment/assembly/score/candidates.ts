import { IMPACTS } from '../../../common/assembly/impact';
import { Floats, Ints } from '../../../common/assembly/lists';
import { Arena } from '../arena';
import { scanTo } from '../postings/postings';
import { Word } from '../query/word';

/** The size of the table that finds a run's index in a chunk. */
const SPAN = 2048;

/**
 * The runs of a window that may score enough, narrowed one word at a time. The loops avoid branching on whether a run
 * stays, which the processor would mispredict. Each word must stay in one chunk throughout the window.
 */
@unmanaged
export class Candidates {
  count: i32 = 0;
  runs: Ints;
  /** The most that the words so far add to each. */
  private sums: Floats;
  /** By run, modulo SPAN: its index in the chunk. The entry of a run that the chunk lacks is garbage. */
  private indexes: Ints;

  /** `bounds` is by impact: the most that a term of weight 1 can add. */
  constructor(
    arena: Arena,
    chunkSize: i32,
    private bounds: Floats,
  ) {
    this.runs = arena.ints(chunkSize);
    this.sums = arena.floats(chunkSize);
    this.indexes = arena.ints(SPAN);
  }

  /** Starts with the runs in `[first, last]` to which a word can add `least`. The word moves to `first`. */
  start(word: Word, first: i32, last: i32, least: f64): void {
    const postings = word.postings;
    this.count = 0;
    if (postings.seek(first) > last) return;
    const runs = postings.chunk.runs.items;
    const impacts = postings.chunk.impacts;
    const stop = last === postings.chunkLast ? postings.chunk.runs.length : scanTo(runs, postings.index, last + 1);
    const worst = i32x4.splat(this.worstImpact(word, least));
    let count = 0;
    for (let from = postings.index; from < stop; from += 64) {
      const size = min(64, stop - from);
      let chosen: u64 = 0;
      for (let i = 0; i < size; i += 4)
        chosen |= (i32x4.bitmask(i32x4.le_s(v128.load(impacts.address(from + i)), worst)) as u64) << i;
      for (chosen &= u64.MAX_VALUE >> (64 - size); chosen !== 0; chosen &= chosen - 1, count++) {
        const index = from + (ctz(chosen) as i32);
        this.runs[count] = runs[index];
        this.sums[count] = word.weight * this.bounds[impacts[index]];
      }
    }
    this.count = count;
  }

  /** Keeps the runs that have this word too, and can reach `least` with it. The word moves to the first run. */
  narrow(word: Word, least: f64): void {
    const postings = word.postings;
    const own = this.runs;
    const sums = this.sums;
    const indexes = this.indexes;
    const bounds = this.bounds;
    const weight = word.weight;
    const count = this.count;
    assert(count > 0 && own[count - 1] <= postings.chunkLast);
    this.count = 0;
    if (postings.seek(own[0]) > own[count - 1]) return;
    const runs = postings.chunk.runs.items;
    const impacts = postings.chunk.impacts;
    const lastIndex = (postings.chunk.runs.length - 1) as u32;
    let kept = 0;
    for (let i = 0, next = postings.index; i < count;) {
      const end = min(own[count - 1] + 1, own[i] + SPAN);
      for (next = scanTo(runs, next, own[i]); runs[next] < end; next++) indexes[runs[next] & (SPAN - 1)] = next;
      for (; i < count && own[i] < end; i++) {
        const run = own[i];
        const index = min(indexes[run & (SPAN - 1)] as u32, lastIndex);
        const sum = sums[i] + weight * bounds[impacts[index]];
        own[kept] = run;
        sums[kept] = sum;
        kept += ((runs[index] === run) as i32) & ((sum >= least) as i32);
      }
    }
    this.count = kept;
  }

  /** The highest impact with which a word can still add `least`. Bounds fall as impacts rise. */
  private worstImpact(word: Word, least: f64): i32 {
    let worst = 0;
    for (let step = IMPACTS / 2; step > 0; step >>= 1)
      worst += select(step, 0, word.weight * this.bounds[worst + step] >= least);
    return worst;
  }
}
