import type { CallOptions, PageFilter, Scope, WithNotes } from '../call/types.js';
import type { HitDetails } from '../details/types.js';
import type { TitleMatch } from '../pages/types.js';

/** `oldest` and `newest` order pages by their first matching version in scope. */
export type SortOrder = 'score' | 'oldest' | 'newest';

export interface SearchOptions extends Scope, PageFilter, CallOptions {
  /** Hits to return. Default 10. */
  limit?: number;
  /** Hits to pass over first. Default 0. */
  offset?: number;
  /** How many of the best hits get the proximity term. Default 50; 0 turns it off. */
  rerank?: number;
  /** Count every matching page, so that `total` is exact. Default false. */
  count?: boolean;
  /** Fill in the {@link HitDetails} of each hit. Default false. */
  snippets?: boolean;
  /** Default `score`. */
  sort?: SortOrder;
  /** Versions that `history` marks as reverted do not match. Default false. */
  skipReverted?: boolean;
  /** Only pages that no longer match: their last version whose text is known does not. Default false. */
  gone?: boolean;
}

export interface Hit extends Partial<HitDetails> {
  pageId: number;
  title: string;
  namespace: number;
  revisionId: number;
  /** `YYYY-MM-DDTHH:MM:SSZ`, like every time in a result. */
  timestamp: string;
  bm25: number;
  score: number;
  /** Whether `history` marks this version as reverted. */
  reverted?: boolean;
  /** Time of the first matching version in scope. Present when sorting by it. */
  firstMatch?: string;
}

export interface SearchResult extends WithNotes {
  /** Matching pages: a lower bound unless `totalIsExact`. */
  total: number;
  totalIsExact: boolean;
  /** With `skipReverted`: the pages that match only in reverted versions. A lower bound unless `totalIsExact`. */
  onlyReverted?: number;
  ms: number;
  /** Pages whose titles have the query's words. Only a first page of hits with `snippets` has any. */
  titles: TitleMatch[];
  hits: Hit[];
}

export interface TrendOptions extends PageFilter, CallOptions {
  /** Default `month`. */
  by?: 'month' | 'year';
  /** Count occurrences as well as pages. Default false. */
  occurrences?: boolean;
  /** Versions that `history` marks as reverted do not match. Default false. */
  skipReverted?: boolean;
}

export interface TrendPoint {
  /** `2007` or `2007-06`: valid as a scope's `at`, which then finds `pages` pages. */
  period: string;
  /** Pages that matched at the period's last second. */
  pages: number;
  /** If asked for: how often the clauses that matched occur in those pages, summed over the clauses. */
  occurrences?: number;
}

export interface Trend extends WithNotes {
  by: 'month' | 'year';
  /** One for each period from the index's first version to its last. */
  points: TrendPoint[];
}

export interface Searching {
  search(query: string, options?: SearchOptions): SearchResult;
  /** Every hit in order, in bounded memory. */
  searchAll(query: string, options?: Omit<SearchOptions, 'limit' | 'count'>): Iterable<Hit>;
  trend(query: string, options?: TrendOptions): Trend;
}
