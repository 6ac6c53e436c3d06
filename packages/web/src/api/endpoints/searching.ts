import type { MatchResult, Scope, SearchResult, SortOrder } from '@vedic/query';
import { type ComparedTrends, compareTrends, csvRows, hitTable, matchRecords, trendRecords } from '@vedic/query/tables';
import type { TableEndpoint } from '../endpoint.js';
import {
  amount,
  choice,
  FILTER,
  type FilterParameters,
  flag,
  optionsOf,
  paging,
  type Paging,
  SUMMARIES,
  type SummaryParameters,
  text,
  texts,
  time,
} from '../parameters.js';
import type { Fields } from '../schema.js';

const SYNTAX =
  'As in MediaWiki\'s search box: words, `"a phrase"`, `OR`, `-word`, `word*`, `insource:/regex/` and more.';
const SKIP_REVERTED = flag('Versions that were soon reverted do not match.');

/** What decides which versions match. */
export interface Question extends Scope, FilterParameters {
  q: string;
  skipReverted?: boolean;
  gone?: boolean;
}

const QUESTION: Fields<Question> = {
  q: text(SYNTAX),
  at: time('Only the version live at this time.'),
  from: time('The version live at this time, and those written after it.'),
  to: time('Versions written up to and including this time.'),
  latest: { type: 'boolean', description: 'Only the newest version.' },
  skipReverted: SKIP_REVERTED,
  gone: flag('Only what no longer matches.'),
  ...FILTER,
};

export interface SearchParameters extends Question, Paging, SummaryParameters {
  rerank?: number;
  count?: boolean;
  snippets?: boolean;
  sort?: SortOrder;
}

export const search: TableEndpoint<SearchParameters, SearchResult> = {
  summary: 'Pages that match a query, each with its best version',
  parameters: {
    ...QUESTION,
    ...paging('Hits', 10, 100, 10_000),
    rerank: amount('How many of the best hits get the proximity term.', 50, 1000),
    count: flag('Count every matching page, so that `total` is exact.'),
    snippets: flag("Include each hit's snippet, periods, editor and link.", true),
    sort: choice('By score, or by first match.', 'score', 'oldest', 'newest'),
    ...SUMMARIES,
  },
  required: ['q'],
  returns: 'SearchResult',
  isCostly: ({ count }) => count,
  answer: (index, { q, ...others }, call) => index.search(q, { ...optionsOf(others), ...call }),
  csv: (index, { q, ...others }, call) =>
    csvRows(index.searchAll(q, { ...optionsOf(others), ...call }), ...hitTable(others)),
};

export const matches: TableEndpoint<Question & { limit?: number }, MatchResult> = {
  summary: 'Each text that a pattern matched, with the edits that added and removed it',
  parameters: { ...QUESTION, limit: amount('Matches to return.', 1000, 5000) },
  required: ['q'],
  returns: 'MatchResult',
  isCostly: () => true,
  answer: (index, { q, ...others }, call) => index.matches(q, { ...optionsOf(others), ...call }),
  csv: (index, { q, ...others }, call) =>
    csvRows(...matchRecords(index.matchesAll(q, { ...optionsOf(others), ...call }))),
};

export interface TrendParameters extends FilterParameters {
  q: string[];
  by?: 'month' | 'year';
  occurrences?: boolean;
  skipReverted?: boolean;
}

export const trend: TableEndpoint<TrendParameters, ComparedTrends> = {
  summary: 'How many pages matched a query at the end of each period',
  parameters: {
    q: texts(`${SYNTAX} Repeat it to compare queries.`, 8),
    by: choice('The period.', 'month', 'year'),
    occurrences: flag('Count occurrences as well as pages.'),
    skipReverted: SKIP_REVERTED,
    ...FILTER,
  },
  required: ['q'],
  returns: 'Trend',
  isCostly: () => true,
  answer: (index, { q, ...others }, call) => compareTrends(index, q, { ...optionsOf(others), ...call }),
  csv: (index, parameters, call) => csvRows(...trendRecords(trend.answer(index, parameters, call), parameters)),
};
