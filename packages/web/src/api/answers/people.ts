import type * as Query from '@vedic/query';
import { list, object, orNull } from '../schema.js';
import { about, boolean, edit, integer, listedEdit, notes, number, page, range, string, time, url } from './fields.js';

const share = about("Of the text's tokens, from 0 to 1.", number);

export const Authorship = object<Query.Authorship>({
  ...page,
  revisionId: integer,
  timestamp: time,
  text: string,
  tokens: integer,
  spans: about('They cover the text, in order.', list(object<Query.AuthorSpan>({ ...range, revisionId: integer }))),
  origins: about(
    'Each revision that a span names, oldest first.',
    list(object<Query.Origin>({ ...edit, tokens: integer, url })),
  ),
  contributors: about(
    'The largest share first. All hidden names count as one, which is null.',
    list(object<Query.AuthorShare>({ contributor: orNull(string), tokens: integer, share, revisions: integer })),
  ),
  notes,
});

const editText = object<Query.EditText>({
  added: list(string),
  removed: list(string),
  written: about('Tokens that have this edit as their origin.', integer),
  surviving: about("How many of those the page's newest known text has.", integer),
});

export const EditsResult = object<Query.EditsResult>({
  total: integer,
  edits: list(
    object<Query.Edit>({ ...page, ...listedEdit, isAddress: boolean, url, text: orNull(editText) }, ['text']),
  ),
  notes,
});

export const Activity = object<Query.Activity>({
  total: integer,
  pages: integer,
  firstTimestamp: orNull(time),
  lastTimestamp: orNull(time),
  months: about('Every month from the first edit to the last.', list(object({ month: string, edits: integer }))),
  notes,
});

export const SurvivingWords = object<Query.SurvivingWords>({
  total: about('Pages that the contributor edited.', integer),
  pages: about(
    'Those that they edited most come first.',
    list(object<Query.SurvivingPage>({ ...page, edits: integer, revisionId: orNull(integer), tokens: integer, share })),
  ),
  notes,
});
