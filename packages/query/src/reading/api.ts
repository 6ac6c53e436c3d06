import { usage } from '../call/options.js';
import type { Snapshot } from '../reader/snapshot.js';
import { readingOf, summaryReadingOf } from './reading.js';
import { namespacesOf } from './links.js';
import type { Reader } from './types.js';

export function reader(snapshot: () => Snapshot): Reader {
  return {
    read(wikitext, options) {
      if (typeof wikitext !== 'string') throw usage('wikitext', 'Give the wikitext to read, as a string.');
      return (options?.summary ? summaryReadingOf : readingOf)(wikitext, namespacesOf(snapshot().site));
    },
  };
}
