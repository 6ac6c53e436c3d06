import { VedicError } from '@vedic/common';
import { Snapshot, verify, verifyLedger } from '@vedic/segment';
import { questionsOf } from './api.js';
import { statsOf } from './questions/stats/stats.js';
import { asField, type Naming, type Option } from './request/declarations.js';
import { checkedOption, usage } from './request/options.js';
import type { Index, OpenOptions } from './types.js';

const CACHE_BYTES: Option = { kind: 'count', default: 80 << 20, about: 'Keep at most this many bytes in caches' };

/** Opens a finished index. This reads its manifest and one page of each segment; the rest is read as questions need it. */
export function open(folder: string, options?: OpenOptions): Index {
  return openWithNaming(asField, folder, options);
}

/** For the command line and the server, whose users know the options by other names than the library's. */
export function openWithNaming(name: Naming, folder: string, options?: OpenOptions): Index {
  if (typeof folder !== 'string') throw usage('folder', 'Name the index folder, as a string.');
  const cacheBytes = checkedOption('cacheBytes', CACHE_BYTES, options?.cacheBytes, name);
  const snapshot = Snapshot.open(folder, cacheBytes, options?.baseUrl);
  let isClosed = false;
  const whileOpen = (): Snapshot => {
    if (isClosed) throw new VedicError('USAGE', 'This index is closed. Open it again.');
    return snapshot;
  };
  return {
    ...questionsOf(whileOpen, name),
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
