import path from 'node:path';
import {
  averageLength,
  damaged,
  decodeManifest,
  Ledger,
  Links,
  MANIFEST_FILE,
  noIndex,
  openLedgerFile,
  readManifestBytes,
  siteAt,
  totalsOf,
  type Counts,
  type Format,
  type Manifest,
  type SegmentInfo,
  type Site,
} from '@vedic/common';
import { isPlausible } from './plausible.js';
import { Segment } from './segment.js';
import type { Entry } from './sorted-table.js';

const LEDGER_SHARE = 0.02;
const CACHE_EXPONENT = 0.8;
const MAX_KNOWN_TERMS = 4096;

/** A small segment gets more than its share by size, since it holds the pages that are edited, and asked for, the most. */
function cacheShares(segments: SegmentInfo[]): number[] {
  const weights = segments.map(({ counts }) => counts.versions ** CACHE_EXPONENT);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

/** An index as one manifest describes it. A page lives in exactly one of its segments. */
export class Snapshot {
  readonly format: Format;
  readonly site: Site;
  readonly links: Links;
  /** Of the live pages of all segments. */
  readonly counts: Counts;
  readonly terms: number;
  readonly averageLength: number;
  readonly segments: Segment[] = [];
  readonly ledger: Ledger | null = null;
  private readonly knownFrequencies = new Map<string, number>();
  private readonly folder: string;

  private constructor(
    folder: string,
    readonly manifestBytes: Buffer,
    readonly manifest: Manifest,
    readonly cacheBytes: number,
    baseUrl: string | undefined,
  ) {
    const { format, site, recipe, segments, ledger } = manifest;
    this.folder = path.resolve(folder);
    this.format = format;
    this.site = recipe.baseUrl === undefined ? site : siteAt(site, recipe.baseUrl);
    this.links = new Links(this.site, baseUrl);
    ({ counts: this.counts, terms: this.terms } = totalsOf(manifest));
    this.averageLength = averageLength(this.counts);
    const ledgerBytes = ledger ? cacheBytes * LEDGER_SHARE : 0;
    try {
      if (ledger) this.ledger = new Ledger(openLedgerFile(folder, ledger, format, ledgerBytes), ledger);
      cacheShares(segments).forEach((share, number) => {
        const dead = this.ledger?.deadRuns(segments[number]) ?? null;
        this.segments.push(new Segment(folder, segments[number], format, (cacheBytes - ledgerBytes) * share, dead));
      });
    } catch (error) {
      this.close();
      throw error;
    }
  }

  static open(folder: string, cacheBytes: number, baseUrl?: string): Snapshot {
    for (;;) {
      const manifestBytes = readManifestBytes(folder);
      if (!manifestBytes) throw noIndex(folder);
      const manifest = decodeManifest(manifestBytes, path.join(folder, MANIFEST_FILE));
      if (!isPlausible(manifest)) throw damaged(`${MANIFEST_FILE} in ${folder} has impossible numbers`);
      try {
        return new Snapshot(folder, manifestBytes, manifest, cacheBytes, baseUrl);
      } catch (error) {
        // An update may have been published between the two reads.
        if (readManifestBytes(folder)?.equals(manifestBytes) !== false) throw error;
      }
    }
  }

  /** How many live pages have this term in any version. */
  documentFrequency(term: string): number {
    if (!this.ledger) return this.segments[0].lexicon.find(term)?.pages ?? 0;
    let pages = this.knownFrequencies.get(term);
    if (pages === undefined) {
      const key = Buffer.from(term);
      pages = this.segments.reduce((sum, segment) => sum + this.livePages(segment, key), 0);
      if (this.knownFrequencies.size === MAX_KNOWN_TERMS) this.knownFrequencies.clear();
      this.knownFrequencies.set(term, pages);
    }
    return pages;
  }

  /** How many live pages of one segment have the term at this place of its lexicon. */
  livePagesAt({ info, lexicon }: Segment, entry: Entry): number {
    return lexicon.listAt(entry).pages - (this.ledger?.deadPages(info, entry.blockNumber, entry.index) ?? 0);
  }

  isStale(): boolean {
    return readManifestBytes(this.folder)?.equals(this.manifestBytes) === false;
  }

  close(): void {
    for (const segment of this.segments) segment.close();
    this.ledger?.file.close();
  }

  private livePages(segment: Segment, term: Buffer): number {
    const [entry] = segment.lexicon.table.lookUp(term);
    return entry ? this.livePagesAt(segment, entry) : 0;
  }
}
