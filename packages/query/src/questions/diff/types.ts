import type { DiffPart, RevisionInfo } from '../../request/answer-types.js';
import type { Between, PageName, WithNotes } from '../../request/types.js';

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
