export interface Snippet {
  /** Part of the version in its original spelling, with `…` where it was cut. */
  text: string;
  /** `[start, end)` of each match, as indexes into `text`. */
  highlights: [number, number][];
}

/** From the first matching version to the one that ended the match; `to` is null while it lasts. */
export interface Period {
  from: string;
  to: string | null;
}

export interface HitDetails {
  /** Null where it is hidden or missing. */
  contributor: string | null;
  comment: string | null;
  snippet: Snippet;
  /** When the page matched, over its whole history whatever the scope. Unknown texts are passed over. */
  periods: Period[];
  /** Whether the newest known text matches. */
  matchesNow: boolean;
  /** This revision on the wiki; null unless the dump gives an http(s) base URL. */
  url: string | null;
}
