import { Floats } from '../../../common/assembly/lists';
import { Arena } from '../arena';
import { PositionFinder } from '../query/position-finder';
import { Run } from '../query/run';
import { saturate, Scorer } from './scorer';

/**
 * The proximity term of BM25TP: Büttcher, Clarke and Lushman, "Term Proximity Scoring for Ad-Hoc Retrieval on Very
 * Large Text Collections" (2006). It relies on the words that score being numbered first, from 1.
 */
@unmanaged
export class Proximity {
  finder: PositionFinder;
  /** By word: how near it is to the others. */
  private sums: Floats;

  constructor(
    arena: Arena,
    private scorer: Scorer,
  ) {
    this.finder = arena.own(new PositionFinder(arena, scorer.words));
    this.sums = arena.floats(scorer.words.length);
  }

  /** What a version's score gains. */
  score(run: Run, version: i32): f64 {
    const words = this.scorer.words;
    const state = run.timeline.states[version];
    const norm = this.scorer.lengthNorm(run.lengths[state]);
    const found = this.finder.list(run, state);
    const sums = this.sums;
    for (let i = 0; i < words.length; i++) sums[i] = 0;
    for (let i = 2; i < found.length; i += 2) {
      const earlier = found.get(i - 1) - 1;
      const later = found.get(i + 1) - 1;
      if (earlier === later) continue;
      const distance = (found.get(i) - found.get(i - 2)) as f64;
      sums[earlier] += words.at(later).weight / (distance * distance);
      sums[later] += words.at(earlier).weight / (distance * distance);
    }
    let total: f64 = 0;
    for (let i = 0; i < words.length; i++) total += saturate(min(1.0, words.at(i).weight), sums[i], norm);
    return total;
  }
}
