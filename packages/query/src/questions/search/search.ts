import { byRank, type Candidate } from '../../engine/candidate.js';
import { collectBest, type Selection } from '../../engine/collect.js';
import { BATCH_HITS, everyHit } from '../../engine/every-hit.js';
import { matchersOf, type Matcher } from '../../engine/matcher.js';
import { loneTerm } from '../../engine/plan-terms.js';
import type { Plan } from '../../engine/plan.js';
import type { Call } from '../../request/call.js';
import { PageSet } from '../../request/names/page-set.js';
import { planQuery } from '../../scans/plan-query.js';
import { noteIfFoundAsItReads } from './as-it-reads.js';
import { addDetails, toHit } from './describe.js';
import { titlesFor } from './titles.js';
import type { Hit, SearchOptions, SearchResult } from './types.js';

/** `all` describes this many hits at a time. */
const DESCRIBED_HITS = 256;

function take<T>(items: Iterator<T>, count: number): T[] {
  const taken: T[] = [];
  for (let next; taken.length < count && !(next = items.next()).done;) taken.push(next.value);
  return taken;
}

/** One query with its options checked. */
export class Search {
  private readonly plan: Plan;
  private readonly matchers: Matcher[];
  private readonly selection: Selection;
  private readonly rerank: number;
  private readonly offset: number;
  private reranked: Candidate[] | undefined;

  constructor(
    private readonly call: Call<SearchOptions>,
    private readonly query: string,
  ) {
    const { options } = call;
    const plan = (this.plan = planQuery(call, query));
    const sort = call.option('sort');
    const range = call.timeRange(options);
    const pages = new PageSet(call);
    this.selection = { range, pages, sort, skipReverted: Boolean(options.skipReverted), gone: Boolean(options.gone) };
    this.offset = call.option('offset');
    const rerank = call.option('rerank');
    this.matchers = matchersOf(call, plan, pages.namespaces);
    // Proximity needs two words that score, so a query with fewer is not reranked.
    const [, second] = this.matchers[0]?.words.values() ?? [];
    this.rerank = second?.weight > 0 ? rerank : 0;
    if (options.gone && options.latest)
      call.note(
        `${call.name('gone')} keeps the pages that no longer match and ${call.name('latest')} those that do now, so no page has both.`,
      );
  }

  top(): SearchResult {
    const { options } = this.call;
    const { sort, skipReverted, pages } = this.selection;
    const stop = this.offset + this.call.option('limit');
    const capacity = sort === 'score' && stop > 0 ? Math.max(stop, this.rerank) : stop;
    const wantsCount = Boolean(options.count) || sort !== 'score';
    const knownTotal = wantsCount ? this.totalWithoutCounting() : undefined;
    const best = collectBest(this.matchers, this.selection, capacity, wantsCount && knownTotal === undefined);
    const hits = this.describe(this.inFinalOrder(best.hits).slice(this.offset, stop));
    for (const matcher of this.matchers) matcher.release();
    if (best.total === 0 && best.totalIsExact && knownTotal === undefined) this.tryAsItReads();
    const result: SearchResult = {
      total: knownTotal ?? best.total,
      totalIsExact: wantsCount || best.totalIsExact,
      ms: 0,
      notes: this.call.notes,
      titles: options.snippets && this.offset === 0 ? titlesFor(this.call, pages, this.query, this.plan) : [],
      hits,
    };
    if (skipReverted) result.onlyReverted = best.onlyReverted;
    result.ms = Math.round(this.call.elapsedMs * 1000) / 1000;
    return result;
  }

  *all(batchHits = BATCH_HITS): Generator<Hit> {
    const hits = everyHit(this.matchers, this.selection, batchHits);
    try {
      // The proximity term of BM25TP only raises scores, so the reranked hits stay ahead of the rest.
      let some = this.inFinalOrder(take(hits, Math.max(this.rerank, DESCRIBED_HITS)));
      for (let toSkip = this.offset; some.length > 0; some = take(hits, DESCRIBED_HITS)) {
        for (let at = toSkip; at < some.length; at += DESCRIBED_HITS)
          yield* this.describe(some.slice(at, at + DESCRIBED_HITS));
        toSkip = Math.max(0, toSkip - some.length);
      }
    } finally {
      hits.return(undefined);
      for (const matcher of this.matchers) matcher.release();
    }
  }

  /**
   * Notes if the query would have hits with `reads:`. That takes a second search, so it is skipped for a search that is
   * limited in time and wants no snippets, where finding nothing is common.
   */
  private tryAsItReads(): void {
    const { call, selection } = this;
    const { range, pages } = selection;
    if (!call.options.snippets && (range.start > -Infinity || range.end < Infinity)) return;
    noteIfFoundAsItReads(call, this.query, (plan) => {
      const matchers = matchersOf(call, plan, pages.namespaces);
      const { hits } = collectBest(matchers, { ...selection, sort: 'score' }, 1, false);
      for (const matcher of matchers) matcher.release();
      return hits.length > 0;
    });
  }

  /** For a single word over all history, the lexicon already has the number of pages. */
  private totalWithoutCounting(): number | undefined {
    const { range, pages, skipReverted, gone } = this.selection;
    const term = loneTerm(this.plan);
    const isNarrowed = skipReverted || gone || pages.page !== null || pages.namespaces.length > 0;
    if (term === undefined || isNarrowed || range.start > -Infinity || range.end < Infinity) return undefined;
    return this.call.snapshot.documentFrequency(term);
  }

  /** `best` must be the first hits, as they were collected. */
  private inFinalOrder(best: Candidate[]): Candidate[] {
    if (this.selection.sort !== 'score' || this.rerank === 0) return best;
    this.addProximity(best.slice(0, this.rerank));
    for (const hit of best) hit.rank = hit.score;
    return best.sort(byRank);
  }

  private addProximity(candidates: Candidate[]): void {
    for (const { segment, query } of this.matchers) {
      const own = candidates.filter((hit) => hit.segment === segment).sort((a, b) => a.run - b.run);
      if (own.length === 0) continue;
      query.use(({ call }, pointer) => {
        for (const hit of own) hit.score = hit.bm25 + call.proximity(pointer, hit.run, hit.version);
      });
    }
  }

  /** A hit must have the same score whatever the sort order, so the hits to rerank are found in a separate pass by BM25. */
  private rerankApart(candidates: Candidate[]): void {
    this.reranked ??= collectBest(this.matchers, { ...this.selection, sort: 'score' }, this.rerank, false).hits;
    const last = this.reranked[this.reranked.length - 1];
    this.addProximity(candidates.filter((hit) => byRank({ ...hit, rank: hit.bm25 }, last) <= 0));
  }

  private describe(candidates: Candidate[]): Hit[] {
    const isByTime = this.selection.sort !== 'score';
    if (isByTime && this.rerank > 0 && candidates.length > 0) this.rerankApart(candidates);
    const hits = candidates.map((candidate) => toHit(candidate.segment, candidate, isByTime));
    for (const matcher of this.matchers) {
      const { segment } = matcher;
      const isOwn = (_: unknown, i: number): boolean => candidates[i].segment === segment;
      const [own, ownHits] = [candidates.filter(isOwn), hits.filter(isOwn)];
      own.forEach(({ run, version }, i) => (ownHits[i].reverted = segment.reverts.isUndone(run, version)));
      if (this.call.options.snippets && own.length > 0) addDetails(this.call, matcher, own, ownHits);
    }
    return hits;
  }
}
