import { Snapshot, verify, verifyLedger } from '@vedic/segment';
import { questionsOf } from './api.js';
import { Lifetime } from './lifetime.js';
import { statsOf } from './questions/stats/stats.js';
import { asField, type Naming, type Option } from './request/declarations.js';
import { checkedOption, usage } from './request/options.js';
import type { Index, OpenOptions, Verification } from './types.js';

const CACHE_BYTES: Option = { kind: 'count', default: 80 << 20, about: 'Keep at most this many bytes in caches' };

/** Opens a finished index. This reads its manifest and one page of each segment; the rest is read as questions need it. */
export function open(folder: string, options?: OpenOptions): Index {
  return openWithNaming(asField, folder, options);
}

/** For the command line and the server, whose users know the options by other names than the library's. */
export function openWithNaming(name: Naming, folder: string, options?: OpenOptions): Index {
  if (typeof folder !== 'string') throw usage('folder', 'Name the index folder, as a string.');
  const cacheBytes = checkedOption('cacheBytes', CACHE_BYTES, options?.cacheBytes, name);
  return indexOf(new Lifetime(Snapshot.open(folder, cacheBytes, options?.baseUrl)), name);
}

function verifyAll(snapshot: Snapshot): Verification {
  for (const segment of snapshot.segments) verify(segment);
  verifyLedger(snapshot);
  const { bytes, pages, versions, terms } = statsOf(snapshot);
  return { bytes: bytes.total, pages, versions, terms };
}

/** No method holds the snapshot itself, so that closing frees all of it. `stats` and `isStale` still answer then. */
function indexOf(lifetime: Lifetime, name: Naming): Index {
  const { whileOpen } = lifetime;
  const stats = statsOf(whileOpen());
  return {
    ...lifetime.watch({ ...questionsOf(whileOpen, name), verify: () => verifyAll(whileOpen()) }),
    stats: () => structuredClone(stats),
    isStale: whileOpen().isStale,
    close: () => lifetime.close(),
  };
}
