import { NO_STATE, tidyTitle } from '@vedic/common';
import type { StoredPage } from '../reader/stored-page.js';

/** A longer text is not read to see whether it is a redirect. */
const MAX_REDIRECT_TOKENS = 100;
/** The magic word may be in any language, but it is in capitals or in a script that has none. A list item is neither. */
const REDIRECT = /^\s*#(?:[rR]edirect|[\p{Lu}\p{Lo}\p{M}_]{2,})\s*:?\s*\[\[:?([^|\]#]+)/u;

/** The title that a page's newest version leads to, if it is a redirect. */
export function redirectOf(page: StoredPage): string | null {
  const { states, lengths } = page.timeline(page.newest.run);
  const state = states[page.newest.version];
  if (state === NO_STATE || lengths[state] > MAX_REDIRECT_TOKENS) return null;
  const target = REDIRECT.exec(page.textOf(page.newest)!)?.[1];
  return target === undefined ? null : tidyTitle(target);
}
