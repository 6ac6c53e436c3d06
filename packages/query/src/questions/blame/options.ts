import { EDIT_OPTIONS, FILTER_OPTIONS, limitOf, type Declarations } from '../../request/declarations.js';
import type { BlameOptions } from './types.js';

export const BLAME_ALL_OPTIONS = {
  match: {
    kind: 'choice',
    choices: ['any', 'source', 'reading', 'exact', 'regex'],
    default: 'any',
    about:
      'How to look for the text: as words in the wikitext (source), as words that a reader sees (reading), in either ' +
      'way (any), as these very characters (exact), or as a regular expression (regex)',
  },
  ...FILTER_OPTIONS,
  ...EDIT_OPTIONS,
  context: { kind: 'switch', about: 'Give the words around each change, which takes longer' },
} as const satisfies Declarations<Omit<BlameOptions, 'limit'>>;

export const BLAME_OPTIONS = {
  ...BLAME_ALL_OPTIONS,
  limit: limitOf('changes', Infinity, { default: 1000, maximum: 5000 }),
} as const satisfies Declarations<BlameOptions>;
