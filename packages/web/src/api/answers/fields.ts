// What many answers have.
import type { Page, Snippet } from '@vedic/query';
import { type Fields, list, object, orNull, type Schema } from '../schema.js';

export function about(description: string, schema: Schema): Schema {
  return { ...schema, description };
}

export const integer: Schema = { type: 'integer' };
export const number: Schema = { type: 'number' };
export const string: Schema = { type: 'string' };
export const boolean: Schema = { type: 'boolean' };
export const time = about('UTC, as `YYYY-MM-DDTHH:MM:SSZ`.', string);
export const url = about("On the wiki itself. Null unless the wiki's address is known.", orNull(string));
export const notes = about('Whatever was asked and not done as it was probably meant.', list(string));
export const reverted = about('A revert soon undid it.', boolean);
export const truncated = about('Whether `limit` cut the list short.', boolean);
export const range = { start: about('`[start, end)` in the text, in UTF-16 units.', integer), end: integer };

export const page: Fields<Page> = { pageId: integer, title: string, namespace: integer };
export const edit = { revisionId: integer, timestamp: time, contributor: orNull(string), comment: orNull(string) };
export const listedEdit = {
  ...edit,
  minor: boolean,
  tokens: orNull(integer),
  change: about('Tokens gained or lost since the known version before.', orNull(integer)),
  revertsTo: about('The earlier revision whose exact text it restores.', orNull(integer)),
  reverted,
};

export const snippet = object<Snippet>({
  text: string,
  highlights: about('`[start, end)` of each match, in UTF-16 units of `text`.', list(list(integer))),
});
