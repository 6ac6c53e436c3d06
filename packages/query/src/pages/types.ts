import type { Between, CallOptions, PageFilter, PageName, Time, WithNotes } from '../call/types.js';

export interface Page {
  pageId: number;
  title: string;
  namespace: number;
}

export interface Version {
  revisionId: number;
  timestamp: string;
  contributor: string | null;
  comment: string | null;
  minor: boolean;
  /** Length in tokens; null where the text is unknown. */
  tokens: number | null;
  /** Tokens gained or lost since the known version before; null where the text is unknown. */
  change: number | null;
  /** The text is hidden or missing in the dump. */
  unknown: boolean;
  /** The earlier revision whose exact text this one restores, if it is a revert. */
  revertsTo: number | null;
  /** A revert soon undid this version. */
  reverted: boolean;
}

/** `from` and `to` keep the versions that were written between them. */
export interface HistoryOptions extends Between, CallOptions {
  /** Only the versions by these contributors: names, addresses or ranges of addresses. */
  user?: string | string[];
  /** Default false. */
  newestFirst?: boolean;
  /** Versions to pass over first. Default 0. */
  offset?: number;
  /** Default: no limit. */
  limit?: number;
}

export interface History extends Page, WithNotes {
  /** Versions of the page that pass `from`, `to` and `user`, whatever `offset` and `limit`. */
  total: number;
  /** Oldest first, unless `newestFirst` is set. */
  versions: Version[];
}

/**
 * A revision by its id or by a pasted permalink, or the version of a page that was live at a time (by default the
 * newest, or the one that the page's address names).
 */
export type RevisionName = number | string | { page: PageName; at?: Time };

export interface RevisionInfo extends Page {
  revisionId: number;
  timestamp: string;
  contributor: string | null;
  comment: string | null;
  /** The neighbours in the page's history. */
  previousId: number | null;
  nextId: number | null;
  url: string | null;
}

export interface Revision extends RevisionInfo, WithNotes {
  /** Null where the text is hidden or missing in the dump. */
  text: string | null;
}

export interface DiffPart {
  kind: 'same' | 'added' | 'removed';
  text: string;
}

/** How a page changed: from the version live at `from` (by default from nothing) to that live at `to` (by default now). */
export interface DiffPeriod extends Between {
  page: PageName;
}

export interface Diff extends WithNotes {
  /** Null when there was no known text before. */
  from: RevisionInfo | null;
  to: RevisionInfo;
  /** `same` and `removed` parts spell the old text; `same` and `added` parts spell the new. */
  parts: DiffPart[];
}

export interface PagesOptions extends Pick<PageFilter, 'namespaces'>, CallOptions {
  /** Only titles that start so, whatever their case and accents. Beside `namespaces`, it follows the namespace's name. */
  prefix?: string;
  /** Pages to pass over first. Default 0. */
  offset?: number;
  /** Default 50. */
  limit?: number;
}

export interface ListedPage extends Page {
  versions: number;
  firstTimestamp: string;
  lastTimestamp: string;
  /** The title that it leads to, if it is a redirect. */
  redirectsTo: string | null;
}

export interface PageList extends WithNotes {
  /** In order of title, without case or accents. */
  pages: ListedPage[];
  /** Whether `limit` cut the list short. */
  truncated: boolean;
}

/** A page whose title has all the words of a query. */
export interface TitleMatch extends Page {
  /** The title of the redirect that had the words, if it was one. */
  redirectedFrom: string | null;
}

export interface Browsing {
  /** The first and last second of a time as people write it, read as this wiki's options read it. */
  timeSpan(time: Time): { first: string; last: string };
  /** Titles by prefix and namespace. */
  pages(options?: PagesOptions): PageList;
  /** The same without a limit, in bounded memory. */
  pagesAll(options?: Omit<PagesOptions, 'limit'>): Iterable<ListedPage>;
  history(page: PageName, options?: HistoryOptions): History;
  revision(name: RevisionName): Revision;
  /** Word-level changes from one revision to another, in a period, at a diff's address, or by a single revision. */
  diff(first: RevisionName | DiffPeriod, second?: RevisionName): Diff;
}
