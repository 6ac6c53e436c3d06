// Skips the runs whose score bounds add up to less than a threshold. It works on one window of runs at a time, in which
// every word stays in one chunk, so most chunks are judged by their skip rows and never decoded. This is block-max
// pruning: Ding and Suel, "Faster Top-k Document Retrieval Using Block-Max Indexes" (2011).
import { List } from '../../../common/assembly/lists';
import { END } from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Word } from '../query/word';
import { Candidates } from './candidates';
import { Scorer } from './scorer';

@unmanaged
export class Pruner {
  /** The words that every match has, the rarest first. */
  required: List<Word>;
  /** The other words that score. */
  optional: List<Word>;
  /** The most that the wildcards can add. They have no chunks to give a tighter bound. */
  wildcardBound: f64 = 0;
  /** The window: its last run, and the threshold that it was opened for. */
  private last: i32 = -1;
  private threshold: f64 = 0;
  /** Only these words' postings are visited. The others add `rest` at most, which is not enough on its own. */
  private essential: List<Word>;
  private rest: f64 = 0;
  /** If there are required words: the runs of the window that are worth trying, and how many have been tried. */
  private candidates: Candidates;
  private tried: i32 = 0;

  constructor(arena: Arena, scorer: Scorer, chunkSize: i32) {
    this.required = arena.list<Word>();
    this.optional = arena.list<Word>();
    this.essential = arena.list<Word>();
    this.candidates = arena.own(new Candidates(arena, chunkSize, scorer.bounds));
  }

  /** Whether `seek` already checks the bound of every posting of a run, so that the caller need not. */
  @inline
  get isExact(): bool {
    return this.required.length > 0 && this.optional.length === 0 && this.wildcardBound === 0;
  }

  rewind(): void {
    this.last = -1;
  }

  /** Returns the first run from `target` on that may both match and score `threshold`. */
  seek(target: i32, threshold: f64): i32 {
    if (threshold <= this.wildcardBound) return target;
    while (target < END) {
      if (target > this.last || threshold !== this.threshold) this.openWindow(target, threshold);
      const run = this.required.length > 0 ? this.seekRequired(target) : this.seekOptional(target);
      if (run <= this.last) return run;
      target = run;
    }
    return END;
  }

  private openWindow(target: i32, threshold: f64): void {
    this.threshold = threshold;
    this.last = min(this.shallowSeekAll(this.required, target), this.shallowSeekAll(this.optional, target));
    this.rest = this.wildcardBound;
    if (this.required.length > 0) this.intersectRequired(target);
    else this.chooseEssential();
  }

  /** Moves each word to the chunk for `target`, without decoding. Returns the last run that all those chunks cover. */
  private shallowSeekAll(words: List<Word>, target: i32): i32 {
    let last = END - 1;
    for (let i = 0; i < words.length; i++) {
      words.at(i).postings.shallowSeek(target);
      last = min(last, words.at(i).postings.chunkLast);
    }
    return last;
  }

  @inline
  private boundInWindow(word: Word): f64 {
    return word.postings.run > this.last ? 0 : word.chunkBound;
  }

  /** Lists the runs of the window that have every required word, and whose bounds reach the threshold. */
  private intersectRequired(target: i32): void {
    const required = this.required;
    const candidates = this.candidates;
    for (let i = 0; i < this.optional.length; i++) this.rest += this.boundInWindow(this.optional.at(i));
    candidates.count = this.tried = 0;
    target = this.skipKnownGaps(target);
    if (target > this.last || this.leastBefore(0) > 0) return;
    candidates.start(required.at(0), target, this.last, this.leastBefore(1));
    for (let i = 1; i < required.length && candidates.count > 0; i++)
      candidates.narrow(required.at(i), this.leastBefore(i + 1));
  }

  /** The least that the required words before this one must add, assuming that all the others add their most. */
  @inline
  private leastBefore(word: i32): f64 {
    let most = this.rest;
    for (let i = word; i < this.required.length; i++) most += this.required.at(i).chunkBound;
    return this.threshold - most;
  }

  /** If a required word is already past `target`, no run before that word's can match. */
  @inline
  private skipKnownGaps(target: i32): i32 {
    for (let i = 0; i < this.required.length; i++) target = max(target, this.required.at(i).postings.run);
    return target;
  }

  private seekRequired(target: i32): i32 {
    const lead = this.required.at(0);
    const candidates = this.candidates;
    for (; this.tried < candidates.count; this.tried++)
      if (candidates.runs[this.tried] >= target) return candidates.runs[this.tried];
    // The rarest word's next posting is cheap to find in a decoded chunk, and may let us skip many windows.
    if (lead.postings.run >= target && this.last < lead.postings.chunkLast) lead.postings.seek(this.last + 1);
    return this.skipKnownGaps(this.last + 1);
  }

  /**
   * MaxScore (Turtle and Flood, "Query Evaluation: Strategies and Optimizations", 1995): the weakest words, as many as
   * cannot reach the threshold together, are not essential, and their postings need not be visited.
   */
  private chooseEssential(): void {
    const words = this.optional;
    words.sortBy((word) => word.chunkBound);
    this.essential.length = 0;
    for (let i = 0; i < words.length; i++) {
      const bound = this.boundInWindow(words.at(i));
      if (this.rest + bound < this.threshold) this.rest += bound;
      else this.essential.add(words.at(i));
    }
  }

  private seekOptional(target: i32): i32 {
    const essential = this.essential;
    while (target <= this.last) {
      let bound = this.rest;
      let next = this.last + 1;
      for (let i = 0; i < essential.length; i++) {
        const word = essential.at(i);
        if (word.postings.seek(target) === target) bound += word.upperBound();
        next = min(next, max(word.postings.run, target + 1));
      }
      if (bound >= this.threshold) break;
      target = next;
    }
    return target;
  }
}
