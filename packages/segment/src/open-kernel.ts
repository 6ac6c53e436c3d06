import {
  KernelPool,
  PAGE_BYTES,
  RUN_TABLE,
  VERSION_TABLE,
  type Format,
  type Kernel,
  type PackedLayout,
  type Pointer,
  type Section,
  type SegmentInfo,
  type SegmentReader,
} from '@vedic/common';
import type { CacheShares } from './cache-shares.js';
import type { Exports, Host } from './kernel.generated.js';

export type QueryKernel = Kernel<Exports, Host>;

const MAX_STREAM_TOKENS = 1 << 28;
const kernels = new KernelPool<Exports, Host>('segment.wasm');

export function newKernel(): QueryKernel {
  return kernels.take();
}

/** Has a kernel read this segment. */
export function openSegment(
  { call }: QueryKernel,
  file: SegmentReader,
  { counts, chunkSize, blockWidth }: SegmentInfo,
  format: Format,
  shares: CacheShares,
): Pointer<'Segment'> {
  const pages = call.openPages(Math.max(2, Math.ceil(shares.pages / PAGE_BYTES)));
  const open = (name: Section): Pointer<'Section'> => call.openSection(pages, file.startOf(name), file.sizeOf(name));
  const openTable = ({ data, groups, columns }: PackedLayout, cacheBytes: number): Pointer<'PackedTable'> =>
    call.openTable(open(data), open(groups), columns, cacheBytes);
  const sizes = [counts.runs, Math.min(counts.tokens, MAX_STREAM_TOKENS)] as const;
  const runs = format.hasPackedRuns
    ? call.openRunColumns(
        openTable(RUN_TABLE, shares.runTable),
        openTable(VERSION_TABLE, shares.versionTable),
        ...sizes,
        shares.kernelRuns,
      )
    : call.openRunRows(open('runs'), open('timelines'), ...sizes, shares.kernelRuns + shares.runTable);
  const lists = call.openLists(
    runs,
    open('postings'),
    open('skips'),
    open('huffman'),
    chunkSize,
    blockWidth,
    format.choosesRunCodes,
  );
  return call.openSegment(runs, lists, open('weaves'), shares.weaves);
}
