import {
  FILTER_OPTIONS,
  limitOf,
  SCOPE_OPTIONS,
  SKIP_REVERTED,
  type Declarations,
} from '../../request/declarations.js';
import type { MatchOptions } from './types.js';

export const MATCH_OPTIONS = {
  ...SCOPE_OPTIONS,
  ...SKIP_REVERTED,
  gone: { kind: 'switch', about: 'Only matches that their page no longer has' },
  ...FILTER_OPTIONS,
  limit: limitOf('matches', 1000, { maximum: 5000 }),
} as const satisfies Declarations<MatchOptions>;
