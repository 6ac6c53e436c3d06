import { EDIT_OPTIONS, FILTER_OPTIONS, limitOf, offsetOf, type Declarations } from '../../request/declarations.js';
import type { ActivityOptions, AllEditsOptions, EditsOptions, SurvivingOptions } from './types.js';

export const ACTIVITY_OPTIONS = {
  ...EDIT_OPTIONS,
  summary: { kind: 'text', value: 'QUERY', about: 'Only edits whose summary matches this query' },
  added: { kind: 'text', about: 'Only edits that added this text' },
  removed: { kind: 'text', about: 'Only edits that removed this text' },
  ...FILTER_OPTIONS,
} as const satisfies Declarations<ActivityOptions>;

export const EDITS_OPTIONS = {
  ...ACTIVITY_OPTIONS,
  text: { kind: 'switch', about: 'Show what each edit added and removed, and how much of it is left' },
  limit: limitOf('edits', 50, { maximum: 5000 }),
  offset: offsetOf('edits', 100_000),
} as const satisfies Declarations<EditsOptions>;

export const ALL_EDITS_OPTIONS = {
  ...ACTIVITY_OPTIONS,
  text: EDITS_OPTIONS.text,
  order: {
    kind: 'choice',
    choices: ['newest', 'page'],
    default: 'newest',
    about: 'When every edit is listed: start with the newest, or go page by page, which is quicker',
  },
} as const satisfies Declarations<AllEditsOptions>;

export const SURVIVING_OPTIONS = {
  ...FILTER_OPTIONS,
  limit: limitOf('pages', 20, { maximum: 100 }),
  offset: offsetOf('pages'),
} as const satisfies Declarations<SurvivingOptions>;
