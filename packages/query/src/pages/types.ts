import type { CallOptions, PageName, Time } from '../call/types.js';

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

export interface HistoryOptions extends CallOptions {
  /** Versions to pass over, oldest first. Default 0. */
  offset?: number;
  /** Default: no limit. */
  limit?: number;
}

export interface History extends Page {
  /** Versions of the page, whatever `offset` and `limit`. */
  total: number;
  /** Oldest first. */
  versions: Version[];
}

/** A revision by its id, or the version of a page that was live at a time (by default the newest). */
export type RevisionName = number | { page: PageName; at?: Time };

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

export interface Revision extends RevisionInfo {
  /** Null where the text is hidden or missing in the dump. */
  text: string | null;
}

export interface DiffPart {
  kind: 'same' | 'added' | 'removed';
  text: string;
}

export interface Diff {
  /** Null when `to` is the page's first known text. */
  from: RevisionInfo | null;
  to: RevisionInfo;
  /** `same` and `removed` parts spell the old text; `same` and `added` parts spell the new. */
  parts: DiffPart[];
}

export interface Browsing {
  history(page: PageName, options?: HistoryOptions): History;
  revision(name: RevisionName): Revision;
  /** Word-level changes from one revision to another, or those made by a single revision. */
  diff(revisionId: number, toRevisionId?: number): Diff;
}
