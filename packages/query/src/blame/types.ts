import type { CallOptions, PageFilter, WithNotes } from '../call/types.js';

export interface BlameOptions extends PageFilter, CallOptions {
  /** Stop after this many changes. Default: no limit. */
  limit?: number;
}

/** A version in which the number of copies of a text changed. */
export interface Change {
  pageId: number;
  title: string;
  revisionId: number;
  timestamp: string;
  contributor: string | null;
  comment: string | null;
  before: number;
  after: number;
  /** A revert soon undid this change. */
  reverted: boolean;
  /** This change is the revert that undid the `reverted` ones before it. */
  revert: boolean;
  /** The edit's diff on the wiki; null unless the dump gives an http(s) base URL. */
  url: string | null;
}

/** The short answer for one page. It covers the page's whole history, even when `changes` is cut short. */
export interface BlameSummary {
  pageId: number;
  title: string;
  firstAdded: Change;
  /** The last change that left no copy, reverted ones aside; null if there is none. */
  lastRemoved: Change | null;
  /** Copies in the newest known text. */
  copiesNow: number;
}

export interface BlameResult extends WithNotes {
  /** By page id, then in version order. */
  changes: Change[];
  pages: BlameSummary[];
  /** Whether `limit` cut the list short. */
  truncated: boolean;
}

export interface Blaming {
  blame(text: string, options?: BlameOptions): BlameResult;
  /** The same changes as `blame`, one page in memory at a time. */
  blameAll(text: string, options?: Omit<BlameOptions, 'limit'>): Iterable<{ summary: BlameSummary; changes: Change[] }>;
}
