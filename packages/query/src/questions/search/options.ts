import {
  FILTER_OPTIONS,
  limitOf,
  offsetOf,
  SCOPE_OPTIONS,
  SKIP_REVERTED,
  type Declarations,
} from '../../request/declarations.js';
import type { SearchOptions } from './types.js';

export const SEARCH_OPTIONS = {
  ...SCOPE_OPTIONS,
  ...SKIP_REVERTED,
  gone: { kind: 'switch', about: 'Only pages that matched once and no longer do' },
  ...FILTER_OPTIONS,
  limit: limitOf('pages', 10, { maximum: 100 }),
  offset: offsetOf('pages', 10_000),
  sort: {
    kind: 'choice',
    choices: ['score', 'oldest', 'newest'],
    default: 'score',
    about: 'Start with the best match, or with the page that began to match earliest or latest',
  },
  rerank: {
    kind: 'count',
    default: 50,
    http: { maximum: 1000 },
    about: 'Among this many of the best pages, favour those in which the words stand close together. 0 turns that off',
  },
  count: { kind: 'switch', about: 'Count the matching pages exactly, which can take longer' },
  snippets: {
    kind: 'switch',
    http: { default: true },
    about: "Give each page's matching words, when it matched, its editor and its link",
  },
} as const satisfies Declarations<SearchOptions>;
