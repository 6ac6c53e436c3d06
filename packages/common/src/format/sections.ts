import { OFFSET_BYTES, RUN_ROW_BYTES, SKIP_ROW_BYTES } from './constants.js';

/** The sections of a segment, in file order. docs/formats.md describes each. */
export const SECTIONS = [
  'huffman',
  'termBlocks',
  'terms',
  'skips',
  'postings',
  'runs',
  'timelines',
  'weaves',
  'titleBlocks',
  'titles',
  'revisionBlocks',
  'revisions',
  'creditBlocks',
  'credits',
  'textBlocks',
  'texts',
] as const;

export type Section = (typeof SECTIONS)[number];
export type SectionSizes = Record<Section, number>;

export function noSections(): SectionSizes {
  return Object.fromEntries(SECTIONS.map((section) => [section, 0])) as SectionSizes;
}

/** A stream of bytes kept as Brotli blocks, with a table of where each block starts. */
export interface StoreLayout {
  data: Section;
  table: Section;
  blockBytes: number;
  quality: number;
}

export const TEXT_STORE: StoreLayout = { data: 'texts', table: 'textBlocks', blockBytes: 256 * 1024, quality: 4 };
export const CREDIT_STORE: StoreLayout = { data: 'credits', table: 'creditBlocks', blockBytes: 64 * 1024, quality: 5 };

/** Offsets of the block, and of its first term's postings and skip rows. */
export const TERM_BLOCK_ROW = { bytes: 18, block: 0, postings: 6, skips: 12 } as const;

/** Fixed-width rows that start with offsets. Tasks write them relative to their own output. */
export interface TableLayout {
  rowBytes: number;
  /** What each leading offset points into. */
  targets: (Section | StoreLayout)[];
}

export const TABLES: Partial<Record<Section, TableLayout>> = {
  termBlocks: { rowBytes: TERM_BLOCK_ROW.bytes, targets: ['terms', 'postings', 'skips'] },
  skips: { rowBytes: SKIP_ROW_BYTES, targets: ['postings'] },
  runs: { rowBytes: RUN_ROW_BYTES, targets: ['timelines', 'weaves', TEXT_STORE, CREDIT_STORE] },
  titleBlocks: { rowBytes: OFFSET_BYTES, targets: ['titles'] },
  revisionBlocks: { rowBytes: OFFSET_BYTES, targets: ['revisions'] },
  creditBlocks: { rowBytes: OFFSET_BYTES, targets: ['credits'] },
  textBlocks: { rowBytes: OFFSET_BYTES, targets: ['texts'] },
};

/** Where a task's sections go. */
export interface SectionSink {
  /** Bytes written to the section so far. */
  sizeOf(section: Section): number;
  write(section: Section, bytes: Buffer, start?: number, end?: number): void;
  writeFixed(section: Section, value: number, width: number): void;
}

/** Where a reader's sections come from. */
export interface SectionSource {
  sizeOf(section: Section): number;
  /** A copy of the range. */
  read(section: Section, start: number, end: number): Buffer;
  readFixed(section: Section, at: number, width: number): number;
}

/** Where the record that a table row points to starts and ends. It ends where the next row's begins. */
export function placeOfRecord(
  source: SectionSource,
  table: Section,
  row: number,
  column = 0,
): [Section, number, number] {
  const { rowBytes, targets } = TABLES[table]!;
  const data = targets[column / OFFSET_BYTES] as Section;
  const at = row * rowBytes + column;
  const isLast = at + rowBytes >= source.sizeOf(table);
  const end = isLast ? source.sizeOf(data) : source.readFixed(table, at + rowBytes, OFFSET_BYTES);
  return [data, source.readFixed(table, at, OFFSET_BYTES), end];
}

export function readRecord(source: SectionSource, table: Section, row: number, column = 0): Buffer {
  return source.read(...placeOfRecord(source, table, row, column));
}
