import type * as Query from '@vedic/query';
import type { Failure } from './failure.js';
import { type Fields, list, object, orNull, type Schema } from './schema.js';

const integer: Schema = { type: 'integer' };
const number: Schema = { type: 'number' };
const string: Schema = { type: 'string' };
const boolean: Schema = { type: 'boolean' };
const time: Schema = { type: 'string', description: 'UTC, as `YYYY-MM-DDTHH:MM:SSZ`.' };
const url = orNull({
  type: 'string',
  description: 'On the wiki itself. Null unless the dump gives an http(s) base URL.',
});

function about(description: string, schema: Schema): Schema {
  return { ...schema, description };
}

const page: Fields<Query.Page> = { pageId: integer, title: string, namespace: integer };
const edit = { revisionId: integer, timestamp: time, contributor: orNull(string), comment: orNull(string) };
const reverted = about('A revert soon undid it.', boolean);

const hit = object<Query.Hit>(
  {
    ...page,
    ...edit,
    bm25: number,
    score: about('`bm25`, plus the proximity term if the hit was reranked.', number),
    firstMatch: about('Time of the first matching version in scope. Present when sorting by it.', string),
    snippet: object<Query.Snippet>({
      text: string,
      highlights: about('`[start, end)` of each match, in UTF-16 units of `text`.', list(list(integer))),
    }),
    periods: about(
      'When the page matched, whatever the scope.',
      list(object<Query.Period>({ from: time, to: orNull(time) })),
    ),
    matchesNow: boolean,
    url,
  },
  ['firstMatch', 'contributor', 'comment', 'snippet', 'periods', 'matchesNow', 'url'],
);

const change = object<Query.Change>({
  pageId: integer,
  title: string,
  ...edit,
  before: about('Copies of the text in the known version before.', integer),
  after: about('Copies in this version.', integer),
  reverted,
  revert: about('It is the revert that undid the `reverted` changes before it.', boolean),
  url,
});

const blameSummary = object<Query.BlameSummary>({
  pageId: integer,
  title: string,
  firstAdded: change,
  lastRemoved: orNull(change),
  copiesNow: integer,
});

const version = object<Query.Version>({
  ...edit,
  minor: boolean,
  tokens: orNull(integer),
  change: about('Tokens gained or lost since the known version before.', orNull(integer)),
  unknown: about('The text is hidden or missing in the dump.', boolean),
  revertsTo: about('The earlier revision whose exact text it restores.', orNull(integer)),
  reverted,
});

const revisionInfo: Fields<Query.RevisionInfo> = {
  ...page,
  ...edit,
  previousId: orNull(integer),
  nextId: orNull(integer),
  url,
};

/** The shape of each answer, for the OpenAPI description. */
export const ANSWERS = {
  SearchResult: object<Query.SearchResult>({
    total: about('Matching pages: a lower bound unless `totalIsExact`.', integer),
    totalIsExact: boolean,
    ms: number,
    notes: list(string),
    hits: list(hit),
  }),
  BlameResult: object<Query.BlameResult>({
    changes: about('By page id, then in version order.', list(change)),
    pages: list(blameSummary),
    truncated: about('Whether `limit` cut the list short.', boolean),
    notes: list(string),
  }),
  History: object<Query.History>({ ...page, total: integer, versions: about('Oldest first.', list(version)) }),
  Revision: object<Query.Revision>({
    ...revisionInfo,
    text: about('Null where it is hidden or missing.', orNull(string)),
  }),
  Diff: object<Query.Diff>({
    from: about("Null when `to` is the page's first known text.", orNull(object(revisionInfo))),
    to: object(revisionInfo),
    parts: list(object<Query.DiffPart>({ kind: { type: 'string', enum: ['same', 'added', 'removed'] }, text: string })),
  }),
  Trend: object<Query.Trend>({
    by: { type: 'string', enum: ['month', 'year'] },
    points: list(object<Query.TrendPoint>({ period: about('Valid as the `at` of a search.', string), pages: integer })),
    notes: list(string),
  }),
  Stats: object<Query.Stats>({
    pages: integer,
    versions: integer,
    unknownTexts: integer,
    tokens: integer,
    terms: integer,
    textBytes: integer,
    firstTimestamp: orNull(time),
    lastTimestamp: orNull(time),
    site: object<Query.Stats['site']>({
      name: orNull(string),
      baseUrl: orNull(string),
      namespaces: list(object({ id: integer, name: string })),
    }),
    bytes: object<Query.Stats['bytes']>({
      total: integer,
      lexicon: integer,
      nonPositional: integer,
      positional: integer,
      text: integer,
      metadata: integer,
    }),
  }),
  Failure: object<Failure>(
    {
      error: about('The cause and the way out, fit to show.', string),
      code: string,
      parameter: about('The parameter at fault.', string),
      position: about("Where in that parameter's text the fault is.", integer),
      suggestions: about('Titles near the one that was not found.', list(string)),
    },
    ['parameter', 'position', 'suggestions'],
  ),
};
