// The ledger is the one file that an update rewrites beside the manifest, which says where its parts are. It is named,
// paged and checksummed like a segment, and has one section:
//
//   ledger   = dead..., left out...
//   dead     = bit(run is dead)..., block..., offset(block)..., offset(end)      for each segment with dead pages
//   block    = (varint(index of a term), varint(dead pages that have it))...     for each block of its lexicon
//   left out = f64(page id), f64(time), f64(revision id)                         of the page's newest version, by id
import { ByteReader, ByteWriter } from '../codecs/bytes.js';
import { firstPassing } from '../first-passing.js';
import { OFFSET_BYTES } from './constants.js';
import type { Format } from './formats.js';
import type { DeadInfo, LedgerInfo, SegmentInfo } from './manifest.js';
import { noSections, type Section } from './sections.js';
import { SegmentReader, SegmentWriter } from './segment-file.js';

const SECTION: Section = 'terms';
const LEFT_OUT_BYTES = 24;

/** The newest version of a page that `--namespace` or `--skip-redirects` left out. */
export interface LeftOutPage {
  key: number;
  time: number;
  /** 0 if it has none. */
  revisionId: number;
}

/** By a term's index in its block of the lexicon: how many dead pages have it. */
export type DeadTerms = Map<number, number>;

export function* readLeftOut(rows: Buffer): Generator<LeftOutPage> {
  for (let at = 0; at < rows.length; at += LEFT_OUT_BYTES)
    yield { key: rows.readDoubleLE(at), time: rows.readDoubleLE(at + 8), revisionId: rows.readDoubleLE(at + 16) };
}

export function writeDeadTerms(terms: DeadTerms): Buffer {
  const block = new ByteWriter();
  for (const [index, pages] of [...terms].sort(([a], [b]) => a - b)) {
    block.varint(index);
    block.varint(pages);
  }
  return block.written();
}

export function readDeadTerms(block: Buffer): DeadTerms {
  const terms: DeadTerms = new Map();
  for (const input = new ByteReader(block); !input.done;) terms.set(input.varint(), input.varint());
  return terms;
}

export class LedgerWriter {
  bytes = 0;
  private readonly file: SegmentWriter;

  constructor(id: string, emit: (bytes: Buffer) => void) {
    this.file = new SegmentWriter(id, emit);
  }

  /** `blockOf` is asked for each block of the segment's lexicon in turn. */
  addDead(runs: Buffer, blocks: number, blockOf: (block: number) => Buffer): Omit<DeadInfo, 'counts'> {
    const runsAt = this.write(runs);
    const offsets = new ByteWriter();
    for (let block = 0; block < blocks; block++) offsets.fixed(this.write(blockOf(block)), OFFSET_BYTES);
    offsets.fixed(this.bytes, OFFSET_BYTES);
    return { runsAt, blocksAt: this.write(offsets.written()) };
  }

  addLeftOut(pages: Iterable<LeftOutPage>): LedgerInfo['leftOut'] {
    const at = this.bytes;
    const row = Buffer.alloc(LEFT_OUT_BYTES);
    for (const { key, time, revisionId } of pages) {
      [key, time, revisionId].forEach((value, column) => row.writeDoubleLE(value, 8 * column));
      this.write(row);
    }
    return { at, pages: (this.bytes - at) / LEFT_OUT_BYTES };
  }

  finish(): void {
    this.file.finish();
  }

  /** Returns where they start. */
  private write(bytes: Buffer): number {
    this.file.write(bytes);
    this.bytes += bytes.length;
    return this.bytes - bytes.length;
  }
}

export function openLedgerFile(
  folder: string,
  { id, bytes }: LedgerInfo,
  format: Format,
  cacheBytes: number,
): SegmentReader {
  const sections = { ...noSections(), [SECTION]: bytes };
  return new SegmentReader(folder, { id, sections } as SegmentInfo, { ...format, sections: [SECTION] }, cacheBytes);
}

export class Ledger {
  constructor(
    readonly file: SegmentReader,
    readonly info: LedgerInfo,
  ) {}

  /** A bit for each run; null if the segment has no dead page. */
  deadRuns({ id, counts }: SegmentInfo): Buffer | null {
    const dead = this.info.dead[id];
    return dead ? this.file.read(SECTION, dead.runsAt, dead.runsAt + Math.ceil(counts.runs / 8)) : null;
  }

  /** For a segment that has dead pages. */
  deadBlock({ id }: SegmentInfo, block: number): Buffer {
    const row = this.info.dead[id]!.blocksAt + block * OFFSET_BYTES;
    const offsetAt = (at: number): number => this.file.readFixed(SECTION, at, OFFSET_BYTES);
    return this.file.read(SECTION, offsetAt(row), offsetAt(row + OFFSET_BYTES));
  }

  /** How many dead pages have the term that stands at this place of a segment's lexicon. */
  deadPages(segment: SegmentInfo, block: number, index: number): number {
    if (!this.info.dead[segment.id]) return 0;
    for (const input = new ByteReader(this.deadBlock(segment, block)); !input.done;) {
      const [other, pages] = [input.varint(), input.varint()];
      if (other >= index) return other === index ? pages : 0;
    }
    return 0;
  }

  findLeftOut(key: number): LeftOutPage | undefined {
    const { pages } = this.info.leftOut;
    const row = firstPassing(0, pages, (other) => this.leftOutAt(other).key >= key);
    return row < pages && this.leftOutAt(row).key === key ? this.leftOutAt(row) : undefined;
  }

  *leftOut(): Generator<LeftOutPage> {
    for (let row = 0; row < this.info.leftOut.pages; row++) yield this.leftOutAt(row);
  }

  private leftOutAt(row: number): LeftOutPage {
    const at = this.info.leftOut.at + row * LEFT_OUT_BYTES;
    const [page] = readLeftOut(this.file.read(SECTION, at, at + LEFT_OUT_BYTES));
    return page;
  }
}
