import type { Declarations } from '../../request/declarations.js';
import type { DiffPeriod } from './types.js';

export const DIFF_OPTIONS = {
  from: { kind: 'time', about: 'Compare from the page as it was at this time, not from an empty page' },
  to: { kind: 'time', about: 'Compare with the page as it was at this time, not with its newest version' },
} as const satisfies Declarations<Omit<DiffPeriod, 'page'>>;
