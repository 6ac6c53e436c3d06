import { END, MAX_RUN_VERSIONS, NO_STATE } from '@vedic/common';
import type { Call } from '../call/call.js';
import type { TimeRange } from '../call/time-range.js';
import type { PageSet } from '../pages/page-set.js';
import type { QueryKernel } from '../reader/kernel.js';
import type { TermList } from '../reader/lexicon.js';
import type { Segment } from '../reader/segment.js';
import type { Plan } from './plan.js';
import type { SortOrder } from './types.js';

// As in ../../assembly/query.ts and top-hits.ts.
const EXCLUDED = -1;
const SKETCH = -2;
const HIT_FIELDS = 5;
const TIME_ORDERS = { score: 0, newest: 1, oldest: -1 };
const NO_LIST: TermList = { postings: 0, pages: 0, start: 0, end: 0, skips: 0 };

export interface Term {
  /** From 1, the scoring terms first and in the order of the query. */
  number: number;
  weight: number;
  list: TermList;
}

/** A page's hit. */
export interface Candidate {
  run: number;
  version: number;
  bm25: number;
  score: number;
  /** Time of the page's first matching version in scope. */
  firstMatch: number;
  /** What hits are ordered by, highest first. */
  rank: number;
}

export interface Collection {
  range: TimeRange;
  pages: PageSet;
  /** With `score`, candidates are ranked by BM25 alone. */
  sort: SortOrder;
  capacity: number;
  count: boolean;
  /** Only candidates that come after this one. */
  after?: Candidate;
}

export interface Collected {
  hits: Candidate[];
  total: number;
  totalIsExact: boolean;
}

/** Runs are in order of page id, so the lower run breaks a tie. */
export function byRank(a: Candidate, b: Candidate): number {
  return b.rank - a.rank || a.run - b.run;
}

function byRarity(a: Term, b: Term): number {
  return a.list.postings - b.list.postings;
}

/** Just the two rarest words of a phrase at their distance, which rules most runs out before common words are decoded. */
function sketchOf(phrase: Term[]): (Term | null)[] {
  const [rarest, next] = [...new Set(phrase)].sort(byRarity);
  const first = phrase.indexOf(rarest);
  const second = next ? phrase.indexOf(next) : first + 1;
  const span = phrase.slice(Math.min(first, second), Math.max(first, second) + 1);
  return span.map((term, i) => (i === 0 || i === span.length - 1 ? term : null));
}

function phrasesOf(plan: Plan): string[][] {
  if (plan.kind === 'any') return plan.of.flatMap(phrasesOf);
  if (plan.kind === 'phrase' && plan.slop === 0) return [plan.terms];
  throw new Error(`The kernel cannot run this ${plan.kind} clause.`);
}

/** A query as the kernel runs it. Runs must be asked about in rising order, until `rewind`. */
export class Matcher {
  readonly groups: Term[][][];
  readonly scoringTerms: number;
  private readonly terms = new Map<string, Term>();
  private readonly excluded: Term[][];
  private states: Int32Array | null = null;

  constructor(
    private readonly call: Call,
    private readonly segment: Segment,
    plan: Plan,
  ) {
    const clauses = plan.kind === 'all' ? plan.of : [plan];
    const query = {
      groups: clauses.filter(({ kind }) => kind !== 'not').map(phrasesOf),
      excluded: clauses.flatMap((clause) => (clause.kind === 'not' ? phrasesOf(clause.of) : [])),
    };
    const resolve = (phrase: string[]): Term[] => phrase.map((text) => this.terms.get(text) ?? this.addTerm(text));
    this.groups = query.groups.map((group) => group.map(resolve));
    this.scoringTerms = this.terms.size;
    this.excluded = query.excluded.map(resolve);
  }

  rewind(): void {
    this.use((kernel) => kernel.call.rewind());
  }

  /** The first run from `target` on that has the terms the query needs. */
  nextRun(target: number): number {
    return this.use((kernel) => kernel.call.nextRun(target, 0));
  }

  /** Finds which states of a run match, for `holds`. Returns whether any does. */
  matchAll(run: number): boolean {
    this.states = this.use((kernel) => copyInts(kernel, kernel.call.matchingStates(run), MAX_RUN_VERSIONS / 32));
    return this.states !== null;
  }

  holds(state: number): boolean {
    return this.states !== null && state !== NO_STATE && (this.states[state >> 5] & (1 << state)) !== 0;
  }

  /** Copies of the first phrase in each of a run's states; null if there are none. */
  countCopies(run: number, states: number): Int32Array | null {
    return this.use((kernel) => copyInts(kernel, kernel.call.countCopies(run), states));
  }

  /** Where the scoring terms are in one state: pairs of position and term number, in order. */
  occurrences(run: number, state: number): Int32Array {
    return this.use((kernel) => kernel.intList(kernel.call.occurrences(run, state)).slice());
  }

  collect({ range, pages, sort, capacity, count, after }: Collection): Collected {
    return this.use((kernel) => {
      const { call } = kernel;
      call.setScope(range.start, range.end, TIME_ORDERS[sort], after?.rank ?? Infinity, after?.run ?? -1);
      for (const id of pages.namespaces) call.allowNamespace(id);
      const { firstRun, endRun } = pages.runsOf(this.segment);
      const bytes = kernel.list(call.collect(firstRun, endRun, Math.min(capacity, END), count));
      const fields = new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);
      const hits: Candidate[] = [];
      for (let at = 0; at < fields.length; at += HIT_FIELDS) {
        const bm25 = fields[at + 2];
        hits.push({
          run: fields[at] | 0,
          version: fields[at + 1] | 0,
          bm25,
          score: bm25,
          firstMatch: fields[at + 3],
          rank: fields[at + 4],
        });
      }
      return { hits: hits.sort(byRank), total: call.pagesSeen(), totalIsExact: call.sawEveryPage() !== 0 };
    });
  }

  /** Adds the BM25TP proximity term to each hit's score. */
  addProximity(hits: readonly Candidate[]): void {
    this.use(({ call }) => {
      call.rewind();
      for (const hit of hits.toSorted((a, b) => a.run - b.run))
        hit.score = hit.bm25 + call.proximity(hit.run, hit.version);
    });
  }

  private addTerm(text: string): Term {
    const list = this.segment.lexicon.find(text) ?? NO_LIST;
    const { snapshot } = this.call;
    const pages = snapshot.documentFrequency(text);
    const weight = Math.log(1 + (snapshot.counts.pages - pages + 0.5) / (pages + 0.5));
    const term = { number: this.terms.size + 1, weight, list };
    this.terms.set(text, term);
    return term;
  }

  /** The kernel holds one query, so one that another has displaced, as between the steps of a stream, is set up again. */
  private use<T>(work: (kernel: QueryKernel) => T): T {
    return this.segment.kernel.use((kernel) => {
      if (this.segment.kernel.query !== this) this.install(kernel);
      this.segment.kernel.query = this;
      return work(kernel);
    });
  }

  private install({ call }: QueryKernel): void {
    const { groups } = this;
    const addPhrase = (group: number, words: (Term | null)[]): void => {
      call.addPhrase(group);
      for (const word of words) call.addWord(word?.number ?? 0);
    };
    call.startQuery(this.scoringTerms);
    for (const { weight, list } of this.terms.values())
      call.addTerm(weight, list.postings, list.start, list.end, list.skips);
    const required = new Set(
      groups.flatMap(([first, ...others]) => first.filter((term) => others.every((phrase) => phrase.includes(term)))),
    );
    for (const term of [...required].sort(byRarity)) call.addRequired(term.number);
    groups.forEach((group, number) => group.forEach((phrase) => addPhrase(number, phrase)));
    for (const phrase of this.excluded) addPhrase(EXCLUDED, phrase);
    for (const [phrase, other] of groups) if (!other && phrase.length > 1) addPhrase(SKETCH, sketchOf(phrase));
  }
}

function copyInts(kernel: QueryKernel, address: number, count: number): Int32Array | null {
  return address === 0 ? null : kernel.ints(address, count).slice();
}
