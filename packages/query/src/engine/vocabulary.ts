import { damaged, mergeSorted } from '@vedic/common';
import { TermPattern, type FoundTerm, type Segment } from '@vedic/segment';
import type { Call } from '../request/call.js';
import { nameOf } from './plan-terms.js';
import type { WildcardPlan } from './plan.js';

/** A question keeps so many of its wildcards' terms. Beyond that, a wildcard goes through the lexicon again when it needs them. */
const MAX_KEPT_TERMS = 100_000;

/** The terms of one segment that a wildcard stands for. */
export class Expansion {
  postings = 0;
  private kept: FoundTerm[] | null = [];

  constructor(
    private readonly scan: () => Iterable<FoundTerm>,
    room: number,
  ) {
    for (const term of scan()) {
      this.postings += term.postings;
      if (this.kept && this.kept.push(term) > room) this.kept = null;
    }
  }

  get keptTerms(): number {
    return this.kept?.length ?? 0;
  }

  /** In the lexicon's order. */
  terms(): Iterable<FoundTerm> {
    return this.kept ?? this.scan();
  }
}

/** What the words and wildcards of one question stand for and weigh, in the whole index. */
export class Vocabulary {
  private readonly weights = new Map<string, number>();
  private readonly expansions = new Map<Segment, Map<string, Expansion>>();

  constructor(
    private readonly call: Call,
    private room = MAX_KEPT_TERMS,
  ) {}

  weightOfWord(term: string): number {
    return this.weigh(term, () => this.call.snapshot.documentFrequency(term));
  }

  weightOfWildcard(wildcard: WildcardPlan): number {
    return this.weigh(nameOf(wildcard), () => this.highestFrequency(wildcard));
  }

  expand(segment: Segment, wildcard: WildcardPlan): Expansion {
    const known = this.expansions.get(segment) ?? new Map<string, Expansion>();
    let expansion = known.get(nameOf(wildcard));
    if (expansion) return expansion;
    expansion = new Expansion(() => this.scan(segment, wildcard), this.room);
    this.room -= expansion.keptTerms;
    this.expansions.set(segment, known.set(nameOf(wildcard), expansion));
    return expansion;
  }

  private *scan(segment: Segment, wildcard: WildcardPlan): Generator<FoundTerm> {
    const pattern = new TermPattern(wildcard.parts, wildcard.orCut ?? false);
    for (const block of segment.lexicon.matching(pattern)) {
      this.call.tick();
      yield* block;
    }
  }

  private weigh(name: string, countPages: () => number): number {
    let weight = this.weights.get(name);
    if (weight !== undefined) return weight;
    const pages = countPages();
    if (!(pages >= 0 && pages <= this.call.snapshot.counts.pages))
      throw damaged('a word is on an impossible number of pages');
    weight = Math.log(1 + (this.call.snapshot.counts.pages - pages + 0.5) / (pages + 0.5));
    this.weights.set(name, weight);
    return weight;
  }

  /**
   * The highest document frequency of a wildcard's terms. The lexicons count dead pages too, so their sum is only an
   * upper bound.
   */
  private highestFrequency(wildcard: WildcardPlan): number {
    const { snapshot } = this.call;
    const lists = snapshot.segments.map((segment) => this.expand(segment, wildcard).terms());
    const bySpelling = (a: FoundTerm, b: FoundTerm): number =>
      Number(a.spelling > b.spelling) - Number(a.spelling < b.spelling);
    let [highest, previous, sum] = [0, '', 0];
    for (const { spelling, pages } of lists.length === 1 ? lists[0] : mergeSorted(lists, bySpelling)) {
      sum = pages + (spelling === previous ? sum : 0);
      previous = spelling;
      if (sum > highest)
        highest = Math.max(highest, snapshot.documentFrequency(Buffer.from(spelling, 'latin1').toString()));
    }
    return highest;
  }
}
