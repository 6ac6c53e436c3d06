import { B, END, K1 } from '../../../common/src/format/constants';
import { Query } from '../query/query';

/** The same as `placeHash` in ../../src/verify/segment.ts, which adds up the other side. */
function placeHash(run: i32, place: i32): i32 {
  let hash = ((run + 1) * 0x9e3779b1) ^ ((place + 1) * 0x85ebca6b);
  hash = (hash ^ (hash >>> 15)) * 0xc2b2ae35;
  return (hash ^ (hash >>> 13)) | 1;
}

/** Reads every part of one word's list, dead pages included, and adds it up for `verify`. */
@unmanaged
export class Recount {
  postings: i32 = 0;
  pages: i32 = 0;
  /** Of each state's `placeHash`, times the word's frequency there. */
  frequencySum: i32 = 0;
  /** Of each position's `placeHash`. */
  positionSum: i32 = 0;
  /** States in which the word scores more than the list's bounds allow. */
  unbounded: i32 = 0;

  constructor(query: Query, averageLength: f64) {
    const runs = query.segment.runs;
    query.setRange(0, runs.count);
    for (let run = query.nextRun(0, 0), lastPage = -1; run !== END; run = query.nextRun(run + 1, 0)) {
      const page = run - runs.part(run);
      if (page !== lastPage) this.pages++;
      lastPage = page;
      this.postings++;
      this.addPosting(query, run, averageLength);
    }
  }

  private addPosting(query: Query, number: i32, averageLength: f64): void {
    const word = query.words.at(0);
    const bound = min(word.upperBound(), word.chunkBound);
    const run = query.run.moveTo(number);
    const frequencies = word.frequencies(run, run.states);
    const lengths = run.lengths;
    for (let state = 0; state < run.states; state++) {
      const frequency = frequencies[state];
      if (frequency === 0) continue;
      this.frequencySum += frequency * placeHash(number, state);
      const norm = K1 * (1 - B + (B * lengths[state]) / averageLength);
      if (!(frequency * (K1 + 1) <= bound * (frequency + norm))) this.unbounded++;
    }
    const positions = word.positions();
    for (let i = 0; i < positions.length; i++) this.positionSum += placeHash(number, positions.get(i));
  }
}
