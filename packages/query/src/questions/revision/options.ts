import type { Option } from '../../request/declarations.js';

/** The ways to name one version, besides the title of its page. */
export const VERSION_OPTIONS = {
  at: { kind: 'time', about: 'Take the page as it was at this time, not its newest version' },
  revision: { kind: 'id', about: 'Take the revision with this id, instead of naming a page' },
} as const satisfies Record<string, Option>;
