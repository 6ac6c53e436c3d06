import type * as Query from '@vedic/query';
import { list, object, orNull } from '../schema.js';
import { about, boolean, edit, integer, notes, number, page, reverted, snippet, string, time, url } from './fields.js';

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

export const Trend = object<Query.Trend>({
  by: { type: 'string', enum: ['month', 'year'] },
  points: list(point),
  notes,
});
