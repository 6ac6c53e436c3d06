import path from 'node:path';
import {
  averageLength,
  damaged,
  decodeManifest,
  MANIFEST_FILE,
  MAX_BLOCK_WIDTH,
  noIndex,
  readManifestBytes,
  VedicError,
  type Counts,
  type Format,
  type Manifest,
  type SegmentInfo,
  type Site,
} from '@vedic/common';
import { Links } from '../pages/links.js';
import { Segment } from './segment.js';

/** The years 0000 to 9999, with a day to spare for offsets. */
const TIMES = [-62_167_305_600, 253_402_387_200] as const;

/** Whether the numbers that size buffers and bound loops are ones that a build could have written. */
function isPlausible({ blockWidth, chunkSize, counts, sections }: SegmentInfo, format: Format): boolean {
  const isWithin = (value: number | null, low: number, high: number): boolean =>
    Number.isInteger(value) && value! >= low && value! <= high;
  return (
    isWithin(blockWidth, 2, MAX_BLOCK_WIDTH) &&
    isWithin(chunkSize, 2, 1024) &&
    format.sections.every((section) => isWithin(sections[section], 0, 2 ** 48)) &&
    format.fits(sections, counts) &&
    isWithin(counts.firstTime, ...TIMES) &&
    isWithin(counts.lastTime, counts.firstTime!, TIMES[1])
  );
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

  private constructor(
    private readonly folder: string,
    readonly manifestBytes: Buffer,
    readonly manifest: Manifest,
    readonly segments: readonly Segment[],
    baseUrl: string | undefined,
  ) {
    this.format = manifest.format;
    this.site = manifest.site;
    this.links = new Links(manifest.site, baseUrl);
    this.counts = segments[0].info.counts;
    this.terms = segments[0].info.terms;
    this.averageLength = averageLength(this.counts);
  }

  static open(folder: string, cacheBytes: number, baseUrl?: string): Snapshot {
    for (;;) {
      const manifestBytes = readManifestBytes(folder);
      if (!manifestBytes) throw noIndex(folder);
      const manifest = decodeManifest(manifestBytes, path.join(folder, MANIFEST_FILE));
      if (manifest.segments.length !== 1) {
        throw new VedicError(
          'INDEX_TOO_NEW',
          `The index in ${folder} has several segments, so a newer vedic made it. Upgrade vedic.`,
        );
      }
      if (!isPlausible(manifest.segments[0], manifest.format))
        throw damaged(`${MANIFEST_FILE} in ${folder} has impossible numbers`);
      try {
        const segments = [new Segment(folder, manifest.segments[0], manifest.format, cacheBytes)];
        return new Snapshot(path.resolve(folder), manifestBytes, manifest, segments, baseUrl);
      } catch (error) {
        // A rebuild may have been published between the two reads.
        if (readManifestBytes(folder)?.equals(manifestBytes) !== false) throw error;
      }
    }
  }

  /** How many live pages have this term in any version. */
  documentFrequency(term: string): number {
    return this.segments[0].lexicon.find(term)?.pages ?? 0;
  }

  isStale(): boolean {
    return readManifestBytes(this.folder)?.equals(this.manifestBytes) === false;
  }

  close(): void {
    for (const segment of this.segments) segment.close();
  }
}
