import { isOn } from '../controls.js';
import { givenDate } from '../format.js';

export type Mode = 'all' | 'at' | 'range' | 'latest';

/** The time scope as a URL gives it. */
export type UrlScope = Record<'at' | 'from' | 'to' | 'latest', string | null>;

export const ALL_HISTORY: UrlScope = { at: null, from: null, to: null, latest: null };

export function scopeOf(query: URLSearchParams): UrlScope {
  const latest = isOn(query, 'latest') ? 'true' : null;
  return { at: query.get('at'), from: query.get('from'), to: query.get('to'), latest };
}

export function modeOf({ at, from, to, latest }: UrlScope): Mode {
  if (at) return 'at';
  if (from || to) return 'range';
  return latest ? 'latest' : 'all';
}

export function describeScope({ at, from, to, latest }: UrlScope): string {
  if (at) return `as of ${givenDate(at)}`;
  if (from && to) return `between ${givenDate(from)} and ${givenDate(to)}`;
  if (from) return `since ${givenDate(from)}`;
  if (to) return `up to ${givenDate(to)}`;
  return latest ? 'in the latest versions' : 'at some time';
}
