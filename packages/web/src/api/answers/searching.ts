import type * as Query from '@vedic/query';
import type { ComparedTrends, Series } from '@vedic/query/tables';
import { list, object, orNull } from '../schema.js';
import {
  about,
  boolean,
  edit,
  integer,
  notes,
  number,
  page,
  reverted,
  snippet,
  string,
  time,
  truncated,
  url,
} from './fields.js';

const hit = object<Query.Hit>(
  {
    ...page,
    ...edit,
    bm25: number,
    score: about('`bm25`, plus the proximity term if the hit was reranked.', number),
    reverted,
    firstMatch: about('Time of the first matching version in scope. Present when sorting by it.', string),
    snippet,
    periods: about(
      'When the page matched, whatever the scope.',
      list(object<Query.Period>({ from: time, to: orNull(time) })),
    ),
    matchesNow: boolean,
    url,
  },
  ['reverted', 'firstMatch', 'contributor', 'comment', 'snippet', 'periods', 'matchesNow', 'url'],
);

export const SearchResult = object<Query.SearchResult>(
  {
    total: about('Matching pages: a lower bound unless `totalIsExact`.', integer),
    totalIsExact: boolean,
    onlyReverted: about(
      'With `skipReverted`: pages that match only in reverted versions. As exact as `total`.',
      integer,
    ),
    ms: number,
    notes,
    titles: about(
      "Pages whose titles have the query's words. Only a first page of hits with snippets has any.",
      list(object<Query.TitleMatch>({ ...page, redirectedFrom: orNull(string) })),
    ),
    hits: list(hit),
  },
  ['onlyReverted'],
);

const point = object<Query.TrendPoint>(
  { period: about('Valid as the `at` of a search.', string), pages: integer, occurrences: integer },
  ['occurrences'],
);

export const Trend = object<ComparedTrends>(
  {
    by: { type: 'string', enum: ['month', 'year'] },
    points: about('Of the first query.', list(point)),
    series: about('Of each query, if there are several.', list(object<Series>({ query: string, points: list(point) }))),
    notes,
  },
  ['series'],
);

const matchEdit = object<Query.MatchEdit>({
  revisionId: integer,
  timestamp: time,
  contributor: orNull(string),
  reverted,
  url,
});

const match = object<Query.Match>({
  ...page,
  text: string,
  groups: about('The text of each named group, or null where it took no part.', { type: 'object' }),
  added: matchEdit,
  removed: about('Null while the page has it.', orNull(matchEdit)),
});

export const MatchResult = object<Query.MatchResult>({ matches: list(match), truncated, notes });
