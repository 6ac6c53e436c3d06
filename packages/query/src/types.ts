import type { Authorship } from './questions/authors/types.js';
import type { Blaming } from './questions/blame/types.js';
import type { Diff, DiffPeriod } from './questions/diff/types.js';
import type {
  Activity,
  ActivityOptions,
  AllEditsOptions,
  Edit,
  EditsOptions,
  EditsResult,
  SurvivingOptions,
  SurvivingWords,
} from './questions/edits/types.js';
import type { Exporting } from './questions/export/types.js';
import type { History, HistoryOptions } from './questions/history/types.js';
import type { ListingMatches } from './questions/matches/types.js';
import type { ListedPage, PageList, PagesOptions } from './questions/pages/types.js';
import type { Reader } from './questions/read/types.js';
import type { Revision } from './questions/revision/types.js';
import type { Hit, SearchOptions, SearchResult } from './questions/search/types.js';
import type { Stats } from './questions/stats/types.js';
import type { Trend, TrendOptions } from './questions/trend/types.js';
import type { CallOptions, PageName, RevisionName, Time, UserName } from './request/types.js';

export interface OpenOptions {
  /** Bound on everything the reader caches. Default 80 MiB. */
  cacheBytes?: number;
  /** The address of any page of the wiki, for links, where the dump gives none or a wrong one. */
  baseUrl?: string;
}

/** What `verify` went through. It throws at the first fault. */
export interface Verification {
  bytes: number;
  pages: number;
  versions: number;
  terms: number;
}

/** An open index. Methods are synchronous, and throw `VedicError` for every expected failure. */
export interface Index extends Searching, ListingMatches, Blaming, Browsing, Reader, People, Exporting {
  stats(): Stats;
  /** Checks every checksum, and recounts every list against the stored text. */
  verify(): Verification;
  /** Whether a newer build has been published in the folder. This index goes on answering as it was. */
  isStale(): boolean;
  close(): void;
}

export interface Searching {
  search(query: string, options?: SearchOptions): SearchResult;
  /** Every hit in order, in bounded memory. */
  searchAll(query: string, options?: Omit<SearchOptions, 'limit' | 'count'>): Iterable<Hit>;
  trend(query: string, options?: TrendOptions): Trend;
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

export interface People {
  /** Who wrote each word of a version. */
  authors(name: RevisionName, options?: CallOptions): Authorship;
  edits(options?: EditsOptions): EditsResult;
  /** Every edit that passes the filters, in bounded memory. */
  editsAll(options?: AllEditsOptions): Iterable<Edit>;
  /** The edits that pass the filters, counted by month. */
  activity(options?: ActivityOptions): Activity;
  /** How much of a contributor's writing the pages that they edited have now. */
  survivingWords(user: UserName | UserName[], options?: SurvivingOptions): SurvivingWords;
}
