import { namespacesOf, readingOf, summaryReadingOf } from '@vedic/markup';
import type { Reading } from '@vedic/markup/types';
import type { Snapshot } from '@vedic/segment';
import { usage } from '../../request/options.js';
import type { ReadingOptions } from './types.js';

export function read({ site }: Snapshot, wikitext: string, options?: ReadingOptions): Reading {
  if (typeof wikitext !== 'string') throw usage('wikitext', 'Give the wikitext to read, as a string.');
  return (options?.summary ? summaryReadingOf : readingOf)(wikitext, namespacesOf(site));
}
