import type { Blaming } from './blame/types.js';
import type { Exporting } from './export/types.js';
import type { ListingMatches } from './matches/types.js';
import type { Browsing } from './pages/types.js';
import type { People } from './people/types.js';
import type { Reader } from './reading/types.js';
import type { Searching } from './search/types.js';

export interface Stats {
  pages: number;
  versions: number;
  unknownTexts: number;
  tokens: number;
  terms: number;
  /** UTF-8 bytes of all known versions. */
  textBytes: number;
  firstTimestamp: string | null;
  lastTimestamp: string | null;
  site: { name: string | null; baseUrl: string | null; namespaces: { id: number; name: string }[] };
  bytes: { total: number; lexicon: number; nonPositional: number; positional: number; text: number; metadata: number };
}

export interface OpenOptions {
  /** Bound on everything the reader caches. Default 80 MiB. */
  cacheBytes?: number;
  /** The address of any page of the wiki, for links, where the dump gives none or a wrong one. */
  baseUrl?: string;
}

/** What `verify` went through. It throws at the first fault. */
export interface Verification {
  bytes: number;
  pages: number;
  versions: number;
  terms: number;
}

/** An open index. Methods are synchronous, and throw `VedicError` for every expected failure. */
export interface Index extends Searching, ListingMatches, Blaming, Browsing, Reader, People, Exporting {
  stats(): Stats;
  /** Checks every checksum, and recounts every list against the stored text. */
  verify(): Verification;
  /** Whether a newer build has been published in the folder. This index goes on answering as it was. */
  isStale(): boolean;
  close(): void;
}
