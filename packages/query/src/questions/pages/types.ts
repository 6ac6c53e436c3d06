import type { Page } from '../../request/answer-types.js';
import type { CallOptions, PageFilter, WithNotes } from '../../request/types.js';

export interface PagesOptions extends Pick<PageFilter, 'namespaces'>, CallOptions {
  /** Only titles that start so, whatever their case and accents. With `namespaces`, it follows the namespace's name. */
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
