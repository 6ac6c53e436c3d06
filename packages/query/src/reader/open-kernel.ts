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
import type { Exports, Host } from '../kernel.generated.js';

export type QueryKernel = Kernel<Exports, Host>;

/** A kernel's addresses have 32 bits, and its queries need room too. */
const MAX_CACHE_BYTES = 1 << 30;
const MAX_STREAM_TOKENS = 1 << 28;
const SHARES = { pages: 0.36, runs: 0.24, weavesAndTables: 0.4, table: 0.15 };
const kernels = new KernelPool<Exports, Host>('query.wasm');

export function newKernel(): QueryKernel {
  return kernels.take();
}

/** Has a kernel read this segment, and keep about `cacheBytes` of it. */
export function openSegment(
  { call }: QueryKernel,
  file: SegmentReader,
  { counts, chunkSize, blockWidth }: SegmentInfo,
  format: Format,
  cacheBytes: number,
): Pointer<'Segment'> {
  const bytes = Math.min(cacheBytes, MAX_CACHE_BYTES);
  const pages = call.openPages(Math.max(2, Math.ceil(Math.min(file.fileBytes, bytes * SHARES.pages) / PAGE_BYTES)));
  const open = (name: Section): Pointer<'Section'> => call.openSection(pages, file.startOf(name), file.sizeOf(name));
  // What a segment of short pages needs for its tables, it does not need for weaves, and the other way round.
  const tableBytes = ({ data, groups, columns }: PackedLayout): number =>
    Math.min(bytes * SHARES.table, 1.25 * file.sizeOf(data) + 4 * columns * file.sizeOf(groups));
  const openTable = (layout: PackedLayout): Pointer<'PackedTable'> =>
    call.openTable(open(layout.data), open(layout.groups), layout.columns, tableBytes(layout));
  const sizes = [counts.runs, Math.min(counts.tokens, MAX_STREAM_TOKENS), bytes * SHARES.runs] as const;
  const runs = format.hasPackedRuns
    ? call.openRunColumns(openTable(RUN_TABLE), openTable(VERSION_TABLE), ...sizes)
    : call.openRunRows(open('runs'), open('timelines'), ...sizes);
  const weaveBytes =
    bytes * SHARES.weavesAndTables - (format.hasPackedRuns ? tableBytes(RUN_TABLE) + tableBytes(VERSION_TABLE) : 0);
  const lists = call.openLists(runs, open('postings'), open('skips'), open('huffman'), chunkSize, blockWidth, false);
  return call.openSegment(runs, lists, open('weaves'), weaveBytes);
}
