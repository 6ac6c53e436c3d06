import type { Declarations } from '../../request/declarations.js';
import type { ExportOptions } from './types.js';

export const EXPORT_OPTIONS = {
  pages: { kind: 'pages', about: 'Only this page' },
} as const satisfies Declarations<ExportOptions>;
