import type { Call } from '../call/call.js';
import { choiceOption, wholeOption } from '../call/options.js';
import { TimeRange } from '../call/time-range.js';
import { addDetails, toHit } from '../details/describe.js';
import { planQuery } from '../language/plan-query.js';
import { PageSet } from '../pages/page-set.js';
import type { Segment } from '../reader/segment.js';
import { byRank, Matcher, type Candidate, type Collected, type Collection } from './matcher.js';
import type { Hit, SearchOptions, SearchResult } from './types.js';

/** `all` finds this many hits in one pass over the lists, and describes this many at a time. */
const PASS_HITS = 100_000;
const DESCRIBED_HITS = 256;

/** One query with its options checked. */
export class Search {
  private readonly matcher: Matcher;
  private readonly scope: Pick<Collection, 'range' | 'pages' | 'sort'>;
  private readonly rerank: number;
  private readonly offset: number;
  private reranked: Set<number> | undefined;

  private readonly segment: Segment;
  private readonly options: SearchOptions;

  constructor(
    private readonly call: Call<SearchOptions>,
    query: string,
  ) {
    const options = (this.options = call.options);
    const segment = (this.segment = call.snapshot.segments[0]);
    const plan = planQuery(call, query);
    const sort = choiceOption('sort', options.sort, ['score', 'oldest', 'newest']);
    this.scope = { range: TimeRange.of(options, call.snapshot.site), pages: new PageSet(call), sort };
    this.offset = wholeOption('offset', options.offset, 0);
    const rerank = wholeOption('rerank', options.rerank, 50);
    this.matcher = new Matcher(call, segment, plan);
    // One term is never near another.
    this.rerank = this.matcher.scoringTerms > 1 ? rerank : 0;
  }

  top(): Omit<SearchResult, 'ms' | 'notes'> {
    const stop = this.offset + wholeOption('limit', this.options.limit, 10);
    const { hits, total, totalIsExact } = this.firstPass(stop, this.options.count ?? false);
    return { total, totalIsExact, hits: this.describe(hits.slice(this.offset, stop)) };
  }

  *all(passHits = PASS_HITS): Generator<Hit> {
    let toSkip = this.offset;
    for (let { hits, last } = this.firstPass(passHits, false); last; last = hits.at(-1)) {
      for (let at = toSkip; at < hits.length; at += DESCRIBED_HITS)
        yield* this.describe(hits.slice(at, at + DESCRIBED_HITS));
      toSkip = Math.max(0, toSkip - hits.length);
      if (hits.length < passHits) return;
      hits = this.matcher.collect({ ...this.scope, capacity: passHits, count: false, after: last }).hits;
    }
  }

  /** At least `wanted` hits in their final order, and the last of them in the order in which they were collected. */
  private firstPass(wanted: number, count: boolean): Collected & { last: Candidate | undefined } {
    const { matcher, scope, rerank } = this;
    const capacity = scope.sort === 'score' && wanted > 0 ? Math.max(wanted, rerank) : wanted;
    const { hits, total, totalIsExact } = matcher.collect({
      range: scope.range,
      pages: scope.pages,
      sort: scope.sort,
      capacity,
      count,
    });
    const last = hits.length > 0 ? { ...hits[hits.length - 1] } : undefined;
    if (scope.sort === 'score' && rerank > 0) {
      matcher.addProximity(hits.slice(0, rerank));
      for (const hit of hits) hit.rank = hit.score;
      hits.sort(byRank);
    }
    return { hits, total, totalIsExact, last };
  }

  /** A hit has the same score in any order, so the best by BM25 are found apart. */
  private rerankApart(hits: Candidate[]): void {
    const { matcher } = this;
    this.reranked ??= new Set(
      matcher.collect({ ...this.scope, sort: 'score', capacity: this.rerank, count: false }).hits.map(({ run }) => run),
    );
    matcher.addProximity(hits.filter(({ run }) => this.reranked!.has(run)));
  }

  private describe(candidates: Candidate[]): Hit[] {
    const isByTime = this.scope.sort !== 'score';
    if (isByTime && this.rerank > 0) this.rerankApart(candidates);
    const hits = candidates.map((candidate) => toHit(this.segment, candidate, isByTime));
    if (this.options.snippets) addDetails(this.segment, this.matcher, this.call.snapshot.links, candidates, hits);
    return hits;
  }
}
