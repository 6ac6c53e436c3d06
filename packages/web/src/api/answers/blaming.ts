import type * as Query from '@vedic/query';
import { list, object, orNull } from '../schema.js';
import { about, boolean, edit, integer, notes, range, reverted, snippet, string, truncated, url } from './fields.js';

const change = object<Query.Change>(
  {
    pageId: integer,
    title: string,
    ...edit,
    before: about('Copies of the text in the known version before.', integer),
    after: about('Copies in this version.', integer),
    reverted,
    revert: about('It is the revert that undid the `reverted` changes before it.', boolean),
    url,
    context: about('The words around the change.', object<Query.ChangeContext>({ before: snippet, after: snippet })),
  },
  ['context'],
);

const summary = object<Query.BlameSummary>({
  pageId: integer,
  title: string,
  firstAdded: change,
  lastRemoved: orNull(change),
  putBack: orNull(change),
  copiesNow: integer,
});

export const BlameResult = object<Query.BlameResult>({
  changes: about('By page id, then in version order.', list(change)),
  pages: list(summary),
  truncated,
  parts: about(
    'Where no version holds the whole text: the longest parts that some version does.',
    list(object<Query.BlamePart>({ text: string, ...range, pages: list(summary), truncated: boolean })),
  ),
  notes,
});
