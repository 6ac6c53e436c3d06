// What the answers of several questions have in common.

export interface Page {
  pageId: number;
  title: string;
  namespace: number;
}

export interface RevisionInfo extends Page {
  revisionId: number;
  timestamp: string;
  contributor: string | null;
  comment: string | null;
  /** The neighbours in the page's history. */
  previousId: number | null;
  nextId: number | null;
  /** This revision on the wiki; null unless the wiki's address is known. */
  url: string | null;
}

export interface DiffPart {
  kind: 'same' | 'added' | 'removed';
  text: string;
}

export interface Snippet {
  /** Part of the version in its original spelling, with `…` where it was cut. */
  text: string;
  /** `[start, end)` of each match, as indexes into `text`. */
  highlights: [number, number][];
}
