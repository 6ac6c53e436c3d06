// Passes over the runs whose bounds add up to less than a floor. It takes a window at a time, in which no word leaves
// its chunk, so that most chunks are judged by their skip rows and never decoded.
import { IMPACTS } from '../../../common/assembly/impact';
import { IntList, List } from '../../../common/assembly/lists';
import { END } from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Word } from '../query/word';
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
  private candidates: IntList;
  private tried: i32 = 0;

  constructor(
    arena: Arena,
    private scorer: Scorer,
  ) {
    this.required = arena.list<Word>();
    this.optional = arena.list<Word>();
    this.leads = arena.list<Word>();
    this.candidates = arena.intList();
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

  /** Lists the rarest word's postings that could do, and that the next rarest has too. */
  private leadByRarest(target: i32): void {
    const required = this.required;
    const lead = required.at(0);
    for (let i = 1; i < required.length; i++) this.rest += required.at(i).chunkBound;
    for (let i = 0; i < this.optional.length; i++) this.rest += this.boundInWindow(this.optional.at(i));
    this.candidates.length = this.tried = 0;
    target = this.pastGaps(target);
    if (target > this.last || lead.chunkBound + this.rest < this.floor) return;
    lead.postings.listByImpact(target, this.last, this.worstImpact(lead), this.candidates);
    if (this.candidates.length > 0 && required.length > 1) required.at(1).postings.keepListed(this.candidates);
  }

  /** The highest that can do. Bounds fall as impacts rise. */
  private worstImpact(lead: Word): i32 {
    let worst = 0;
    for (let step = IMPACTS / 2; step > 0; step >>= 1)
      worst += select(step, 0, lead.weight * this.scorer.bounds[worst + step] + this.rest >= this.floor);
    return worst;
  }

  /** A required word that already stands further on rules out the runs before it. */
  @inline
  private pastGaps(target: i32): i32 {
    for (let i = 0; i < this.required.length; i++) target = max(target, this.required.at(i).postings.run);
    return target;
  }

  private seekRequired(target: i32): i32 {
    const lead = this.required.at(0);
    for (; this.tried < this.candidates.length; this.tried++) {
      const run = this.candidates.get(this.tried);
      if (run >= target && lead.postings.seek(run) === run && this.confirm(run, lead.upperBound() + this.rest))
        return run;
    }
    // Within its chunk, the lead's next posting costs nothing to find, and may be many windows ahead.
    if (lead.postings.run >= target && this.last < lead.postings.chunkLast) lead.postings.seek(this.last + 1);
    return this.pastGaps(this.last + 1);
  }

  /** Looks the lead's posting up in the other required lists. Returns whether it may still do. */
  private confirm(run: i32, bound: f64): bool {
    for (let i = 1; i < this.required.length; i++) {
      const word = this.required.at(i);
      if (word.postings.seek(run) > run) return false;
      bound += word.upperBound() - word.chunkBound;
      if (bound < this.floor) return false;
    }
    return true;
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
