import type { CallOptions, PageFilter, WithNotes } from '../../request/types.js';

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
