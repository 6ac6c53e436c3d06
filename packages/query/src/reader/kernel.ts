import {
  averageLength,
  damaged,
  KernelPool,
  PAGE_BYTES,
  type Address,
  type Kernel,
  type SegmentInfo,
  type SegmentReader,
} from '@vedic/common';

/** See ../../assembly/index.ts. A boolean arrives as 0 or 1, and null as 0. */
interface QueryExports {
  placeSection(number: number, start: number, size: number): void;
  openPages(slots: number): void;
  openRuns(runs: number, timelineBytes: number, weaveBytes: number, edgeBytes: number): void;
  openVectors(blockWidth: number): void;
  setChunkSize(size: number): void;
  setAverageLength(length: number): void;
  weaveOf(run: number): Address;

  startQuery(scoringTerms: number): void;
  addTerm(weight: number, postings: number, listStart: number, listEnd: number, skipRows: number): void;
  addRequired(term: number): void;
  addPhrase(group: number): void;
  addWord(term: number): void;
  rewind(): void;

  setScope(start: number, end: number, timeOrder: number, afterRank: number, afterRun: number): void;
  allowNamespace(id: number): void;
  collect(firstRun: number, endRun: number, capacity: number, count: boolean): Address;
  pagesSeen(): number;
  sawEveryPage(): number;
  proximity(run: number, version: number): number;
  nextRun(target: number, floor: number): number;
  matchingStates(run: number): Address;
  countCopies(run: number): Address;
  occurrences(run: number, state: number): Address;

  postingBound(): number;
  postingFrequencies(): Address;
  postingPositions(): Address;
}

export type QueryKernel = Kernel<QueryExports>;

const SECTIONS = ['huffman', 'skips', 'postings', 'runs', 'timelines', 'weaves'] as const;
const MAX_CACHE_BYTES = 1 << 30;
const kernels = new KernelPool<QueryExports>('query.wasm');

/** A kernel that reads this segment, and keeps about `cacheBytes` of it. */
export function openKernel(file: SegmentReader, info: SegmentInfo, cacheBytes: number): QueryKernel {
  const kernel = kernels.take();
  const { call } = kernel;
  const bytes = Math.min(cacheBytes, MAX_CACHE_BYTES);
  kernel.host = {
    loadPage: (page, target) => file.load(page, kernel.range(target, PAGE_BYTES)),
    damage: () => {
      throw damaged('a list or a fragment map cannot be decoded');
    },
  };
  SECTIONS.forEach((section, number) => call.placeSection(number, file.startOf(section), file.sizeOf(section)));
  call.openPages(Math.max(2, Math.ceil(Math.min(file.fileBytes, bytes * 0.36) / PAGE_BYTES)));
  call.openRuns(info.counts.runs, bytes * 0.27, bytes * 0.28, bytes * 0.09);
  call.openVectors(info.blockWidth);
  call.setChunkSize(info.chunkSize);
  call.setAverageLength(averageLength(info.counts));
  return kernel;
}
