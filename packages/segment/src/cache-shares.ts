// Divides a segment's part of the budget among its caches. What a cache could never fill goes to the others, so a wiki of
// long histories gets room for weaves and text, and one of short pages for its tables.
import { PAGE_BYTES, type Section, type SegmentInfo } from '@vedic/common';

/** A run's text up to this size is also kept apart from its block, most of which is the text of pages that nobody asked for. */
export const MAX_SHORT_TEXT_BYTES = 128 << 10;
/** A kernel's addresses have 32 bits, and its queries need room too. */
const MAX_CACHE_BYTES = 1 << 30;
/** Beyond what the estimates below say, for the fixed costs of a tiny segment. */
const SPARE_BYTES = 32 * PAGE_BYTES;

type KernelCache = 'pages' | 'runTable' | 'versionTable' | 'kernelRuns' | 'weaves';
type HostCache =
  | 'file'
  | 'timelines'
  | 'terms'
  | 'textBlocks'
  | 'shortTexts'
  | 'credits'
  | 'titles'
  | 'revisions'
  | 'labels'
  | 'tables';
export type CacheShares = Record<KernelCache | HostCache, number>;

/** For each cache: its weight, by what a miss costs, and about how many bytes would hold all of the segment. */
function claimsOf({ sections, counts, terms }: SegmentInfo): Record<keyof CacheShares, [number, number]> {
  const size = (...names: Section[]): number => names.reduce((sum, name) => sum + (sections[name] ?? 0), 0);
  const { runs, versions, pages } = counts;
  return {
    pages: [18, size('terms', 'skips', 'postings', 'runs', 'timelines', 'versions', 'names', 'weaves')],
    runTable: [8, 1.25 * size('runs') + 48 * size('runGroups')],
    versionTable: [8, 1.25 * size('versions') + 20 * size('versionGroups')],
    kernelRuns: [16, 100 * runs + 20 * versions],
    weaves: [24, (24 + versions / runs / 4) * size('weaves')],
    file: [3, size(...(Object.keys(sections) as Section[]))],
    timelines: [3, 500 * runs + 40 * versions],
    terms: [8, 120 * terms],
    textBlocks: [4, 8 * size('texts')],
    shortTexts: [20, Math.min(8 * size('texts'), MAX_SHORT_TEXT_BYTES * runs)],
    credits: [5, 16 * size('credits')],
    titles: [1, 80 * pages],
    revisions: [1, 40 * versions],
    labels: [1, 20 * size('labels')],
    tables: [4, 2 * size('runs', 'versions') + 300 * size('runGroups', 'versionGroups', 'textBlockGroups')],
  };
}

export function shareOut(info: SegmentInfo, cacheBytes: number): CacheShares {
  const claims = Object.entries(claimsOf(info)).map(([name, [weight, need]]) => ({
    name,
    weight,
    need: need + SPARE_BYTES,
  }));
  let left = Math.min(cacheBytes, MAX_CACHE_BYTES);
  let weights = claims.reduce((sum, { weight }) => sum + weight, 0);
  const shares: Record<string, number> = {};
  // The caches that need the least for their weight go first, so that what they leave is shared by the rest.
  for (const { name, weight, need } of claims.sort((a, b) => a.need / a.weight - b.need / b.weight)) {
    shares[name] = Math.min(need, (left * weight) / weights);
    left -= shares[name];
    weights -= weight;
  }
  return shares as CacheShares;
}
