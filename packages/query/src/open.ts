import { VedicError } from '@vedic/common';
import { blaming } from './blame/api.js';
import { usage, wholeOption } from './call/options.js';
import { exporting } from './export/api.js';
import { listingMatches } from './matches/api.js';
import { browsing } from './pages/api.js';
import { people } from './people/api.js';
import { Snapshot } from './reader/snapshot.js';
import { verifyLedger } from './reader/verify-ledger.js';
import { reader } from './reading/api.js';
import { searching } from './search/api.js';
import { statsOf } from './stats.js';
import type { Index, OpenOptions } from './types.js';
import { verify } from './verify.js';

const DEFAULT_CACHE_BYTES = 80 << 20;

/** Opens a finished index. This reads its manifest and one page of each segment; the rest is read as questions need it. */
export function open(folder: string, options?: OpenOptions): Index {
  if (typeof folder !== 'string') throw usage('folder', 'Name the index folder, as a string.');
  const cacheBytes = wholeOption('cacheBytes', options?.cacheBytes, DEFAULT_CACHE_BYTES);
  const snapshot = Snapshot.open(folder, cacheBytes, options?.baseUrl);
  let isClosed = false;
  const whileOpen = (): Snapshot => {
    if (isClosed) throw new VedicError('USAGE', 'This index is closed. Open it again.');
    return snapshot;
  };
  return {
    ...searching(whileOpen),
    ...listingMatches(whileOpen),
    ...blaming(whileOpen),
    ...browsing(whileOpen),
    ...reader(whileOpen),
    ...people(whileOpen),
    ...exporting(whileOpen),
    stats: () => statsOf(snapshot),
    verify() {
      for (const segment of whileOpen().segments) verify(segment);
      verifyLedger(snapshot);
      const { bytes, pages, versions, terms } = statsOf(snapshot);
      return { bytes: bytes.total, pages, versions, terms };
    },
    isStale: () => snapshot.isStale(),
    close() {
      isClosed = true;
      snapshot.close();
    },
  };
}
