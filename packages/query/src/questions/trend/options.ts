import { FILTER_OPTIONS, SKIP_REVERTED, type Declarations } from '../../request/declarations.js';
import type { TrendOptions } from './types.js';

export const TREND_OPTIONS = {
  by: { kind: 'choice', choices: ['month', 'year'], default: 'month', about: 'Count once a month, or once a year' },
  occurrences: { kind: 'switch', about: 'Count how often the query occurs, and not only in how many pages' },
  ...SKIP_REVERTED,
  ...FILTER_OPTIONS,
} as const satisfies Declarations<TrendOptions>;
