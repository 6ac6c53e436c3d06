// Passes over the runs whose bounds add up to less than a floor. It takes a window at a time, in which no word leaves
// its chunk, so that most chunks are judged by their skip rows and never decoded.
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
  /** The most that the terms without chunks can add. */
  slack: f64 = 0;
  /** The window: its last run, and the floor that it was opened for. */
  private last: i32 = -1;
  private floor: f64 = 0;
  /** The words whose postings are tried. The others can add `rest` at most, which is not enough without them. */
  private leads: List<Word>;
  private rest: f64 = 0;
  /** With a required word as the one lead: the runs of the window that are worth trying, and how many have been. */
  private candidates: Candidates;
  private tried: i32 = 0;

  constructor(arena: Arena, scorer: Scorer, chunkSize: i32) {
    this.required = arena.list<Word>();
    this.optional = arena.list<Word>();
    this.leads = arena.list<Word>();
    this.candidates = arena.own(new Candidates(arena, chunkSize, scorer.bounds));
  }

  /** Whether a run that `seek` returns has been held against the bounds of all its own postings. */
  @inline
  get isExact(): bool {
    return this.required.length > 0 && this.optional.length === 0 && this.slack === 0;
  }

  rewind(): void {
    this.last = -1;
  }

  /** No run from `target` up to the one that it returns can both match and score `floor`. */
  seek(target: i32, floor: f64): i32 {
    if (floor <= this.slack) return target;
    while (target < END) {
      if (target > this.last || floor !== this.floor) this.openWindow(target, floor);
      const run = this.required.length > 0 ? this.seekRequired(target) : this.seekOptional(target);
      if (run <= this.last) return run;
      target = run;
    }
    return END;
  }

  private openWindow(target: i32, floor: f64): void {
    this.floor = floor;
    this.last = min(this.glanceAt(this.required, target), this.glanceAt(this.optional, target));
    this.rest = this.slack;
    if (this.required.length > 0) this.leadByRarest(target);
    else this.leadByHighest();
  }

  /** Returns the last run that all their chunks reach. */
  private glanceAt(words: List<Word>, target: i32): i32 {
    let last = END - 1;
    for (let i = 0; i < words.length; i++) {
      words.at(i).postings.glance(target);
      last = min(last, words.at(i).postings.chunkLast);
    }
    return last;
  }

  @inline
  private boundInWindow(word: Word): f64 {
    return word.postings.run > this.last ? 0 : word.chunkBound;
  }

  /** Lists the runs that have every required word, with bounds that could do. */
  private leadByRarest(target: i32): void {
    const required = this.required;
    const candidates = this.candidates;
    for (let i = 0; i < this.optional.length; i++) this.rest += this.boundInWindow(this.optional.at(i));
    candidates.count = this.tried = 0;
    target = this.pastGaps(target);
    if (target > this.last || this.leastBefore(0) > 0) return;
    candidates.start(required.at(0), target, this.last, this.leastBefore(1));
    for (let i = 1; i < required.length && candidates.count > 0; i++)
      candidates.narrow(required.at(i), this.leastBefore(i + 1));
  }

  /** What the required words before this one must add, even if all the others add their most. */
  @inline
  private leastBefore(word: i32): f64 {
    let most = this.rest;
    for (let i = word; i < this.required.length; i++) most += this.required.at(i).chunkBound;
    return this.floor - most;
  }

  /** A required word that already stands further on rules out the runs before it. */
  @inline
  private pastGaps(target: i32): i32 {
    for (let i = 0; i < this.required.length; i++) target = max(target, this.required.at(i).postings.run);
    return target;
  }

  private seekRequired(target: i32): i32 {
    const lead = this.required.at(0);
    const candidates = this.candidates;
    for (; this.tried < candidates.count; this.tried++)
      if (candidates.runs[this.tried] >= target) return candidates.runs[this.tried];
    // Within its chunk, the lead's next posting costs nothing to find, and may be many windows ahead.
    if (lead.postings.run >= target && this.last < lead.postings.chunkLast) lead.postings.seek(this.last + 1);
    return this.pastGaps(this.last + 1);
  }

  /** MaxScore: the weakest words, as many as cannot reach the floor together, need not be gone through. */
  private leadByHighest(): void {
    const words = this.optional;
    words.sortBy((word) => word.chunkBound);
    this.leads.length = 0;
    for (let i = 0; i < words.length; i++) {
      const bound = this.boundInWindow(words.at(i));
      if (this.rest + bound < this.floor) this.rest += bound;
      else this.leads.add(words.at(i));
    }
  }

  private seekOptional(target: i32): i32 {
    const leads = this.leads;
    while (target <= this.last) {
      let bound = this.rest;
      let next = this.last + 1;
      for (let i = 0; i < leads.length; i++) {
        const word = leads.at(i);
        if (word.postings.seek(target) === target) bound += word.upperBound();
        next = min(next, max(word.postings.run, target + 1));
      }
      if (bound >= this.floor) break;
      target = next;
    }
    return target;
  }
}
