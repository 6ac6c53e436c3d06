import type * as Query from '@vedic/query';
import { type Fields, list, object, orNull } from '../schema.js';
import {
  about,
  boolean,
  edit,
  integer,
  listedEdit,
  notes,
  page,
  range,
  string,
  time,
  truncated,
  url,
} from './fields.js';

const listedPage = object<Query.ListedPage>({
  ...page,
  versions: integer,
  firstTimestamp: time,
  lastTimestamp: time,
  redirectsTo: orNull(string),
});

export const PageList = object<Query.PageList>({
  pages: list(listedPage),
  truncated,
  notes,
});

const version = object<Query.Version>({
  ...listedEdit,
  unknown: about('The text is hidden or missing in the dump.', boolean),
});

export const History = object<Query.History>({ ...page, total: integer, versions: list(version), notes });

const revisionInfo: Fields<Query.RevisionInfo> = {
  ...page,
  ...edit,
  previousId: orNull(integer),
  nextId: orNull(integer),
  url,
};

const fold = object<Query.Fold>({
  ...range,
  kind: about('Such as `footnote`, `template` or `link`.', string),
  shows: about('What a reader sees in its place.', string),
});

export const Revision = object<Query.Revision & { folds?: Query.Fold[] }>(
  {
    ...revisionInfo,
    text: about('Null where it is hidden or missing.', orNull(string)),
    folds: about('In order. All between them reads as it is written.', list(fold)),
    notes,
  },
  ['folds'],
);

export const Diff = object<Query.Diff>({
  from: about("Null when `to` is the page's first known text.", orNull(object(revisionInfo))),
  to: object(revisionInfo),
  parts: list(object<Query.DiffPart>({ kind: { type: 'string', enum: ['same', 'added', 'removed'] }, text: string })),
  notes,
});

export const TimeSpan = about('The first and last second of what it names.', object({ first: time, last: time }));

export const Stats = object<Query.Stats>({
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
});
