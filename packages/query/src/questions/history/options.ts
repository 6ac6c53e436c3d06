import { EDIT_OPTIONS, limitOf, offsetOf, type Declarations } from '../../request/declarations.js';
import type { HistoryOptions } from './types.js';

export const HISTORY_OPTIONS = {
  ...EDIT_OPTIONS,
  newestFirst: { kind: 'switch', about: 'Start with the newest version, not the oldest' },
  limit: limitOf('versions', Infinity, { default: 1000, maximum: 5000 }),
  offset: offsetOf('versions'),
} as const satisfies Declarations<HistoryOptions>;
