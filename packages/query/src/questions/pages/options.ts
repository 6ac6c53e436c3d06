import { FILTER_OPTIONS, limitOf, offsetOf, type Declarations } from '../../request/declarations.js';
import type { PagesOptions } from './types.js';

export const PAGES_OPTIONS = {
  prefix: {
    kind: 'text',
    about: "Only titles that start so, whatever their case and accents. A chosen namespace's name need not be typed",
  },
  namespaces: FILTER_OPTIONS.namespaces,
  limit: limitOf('pages', 50, { maximum: 5000 }),
  offset: offsetOf('pages'),
} as const satisfies Declarations<PagesOptions>;
