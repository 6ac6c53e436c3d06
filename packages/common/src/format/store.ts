import { compress, decompress, decompressStart } from '../codecs/brotli.js';
import { ByteWriter, NO_BYTES } from '../codecs/bytes.js';
import { damaged } from '../errors.js';
import { MAX_STORE_BLOCK_BYTES } from './constants.js';
import { PackedTable, type CacheMaker, type NumberedCache } from './packed-table.js';
import type { Section, SectionSink, SectionSource, StoreLayout } from './sections.js';

/** The columns of a store's table of blocks. */
const PACKED_START = 0;
const START = 1;

/** Adds a block to a store, and its plain row, which holds its two sizes, to `rows`. */
export function writeStoreBlock(
  sections: SectionSink,
  rows: SectionSink,
  layout: StoreLayout,
  block: Buffer,
  quality: number,
): void {
  const packed = compress(block, quality);
  const row = new ByteWriter(16);
  row.signed(packed.length);
  row.signed(block.length);
  sections.write(layout.data, packed);
  rows.write(layout.blocks.data, row.written());
}

export interface StoreBlock {
  number: number;
  /** Among the store's unpacked bytes. */
  start: number;
  size: number;
  /** In its section. */
  packedStart: number;
  packedEnd: number;
}

/** Finds the block that holds one of a store's unpacked bytes. */
export type BlockFinder = (offset: number) => StoreBlock;

export function findListedBlocks(source: SectionSource, layout: StoreLayout, newCache: CacheMaker): BlockFinder {
  const table = new PackedTable(source, layout.blocks, newCache);
  return (offset) => {
    const number = table.find(START, offset, table.rows - 1);
    const start = table.get(START, number);
    const size = table.get(START, number + 1) - start;
    if (offset < start || offset >= start + size || size > MAX_STORE_BLOCK_BYTES)
      throw damaged(`the blocks of the ${layout.data} do not fit together`);
    const [packedStart, packedEnd] = [table.get(PACKED_START, number), table.get(PACKED_START, number + 1)];
    return { number, start, size, packedStart, packedEnd };
  };
}

export interface StoreBlocks {
  source: SectionSource;
  data: Section;
  find: BlockFinder;
  /** Keeps unpacked blocks, or their starts, by number. */
  cache: NumberedCache<Buffer>;
}

/** One record of a store. It unpacks only the blocks that are read, and at first only as far as the record goes. */
export class StoredRecord {
  private lastBlock: StoreBlock | undefined;

  constructor(
    private readonly blocks: StoreBlocks,
    private readonly start: number,
    readonly size: number,
  ) {}

  read(from = 0, to = this.size): Buffer {
    const piece = this.pieceAt(from, to);
    if (piece.length === to - from) return piece;
    const bytes = Buffer.allocUnsafe(to - from);
    this.copy(from, to, bytes, 0);
    return bytes;
  }

  copy(from: number, to: number, target: Buffer, at: number): void {
    while (from < to) {
      const piece = this.pieceAt(from, to);
      target.set(piece, at);
      at += piece.length;
      from += piece.length;
    }
  }

  /** As much of the range as its first block holds. */
  private pieceAt(from: number, to: number): Buffer {
    if (from === to) return NO_BYTES;
    const { cache, data } = this.blocks;
    const block = this.blockAt(this.start + from);
    const shift = this.start - block.start;
    const wanted = Math.min(block.size, shift + this.size);
    let bytes = cache.get(block.number);
    if (!bytes || bytes.length < wanted) {
      // The first read unpacks only as far as it needs. A second one unpacks the whole block, since more may follow.
      bytes = this.unpack(block, bytes ? block.size : wanted);
      if (bytes.length < wanted) throw damaged(`a block of ${data} is too short`);
      cache.set(block.number, bytes, block.size);
    }
    return bytes.subarray(shift + from, Math.min(wanted, shift + to));
  }

  private blockAt(offset: number): StoreBlock {
    const last = this.lastBlock;
    if (last && offset >= last.start && offset < last.start + last.size) return last;
    return (this.lastBlock = this.blocks.find(offset));
  }

  private unpack({ size, packedStart: start, packedEnd: end }: StoreBlock, wanted: number): Buffer {
    const { source, data } = this.blocks;
    // Estimates how much packed input is needed. The start of a block compresses worse than the rest.
    const share = 0.08 + (1.1 * wanted) / size;
    if (share < 1) {
      const bytes = decompressStart(source.read(data, start, start + Math.ceil((end - start) * share)), size);
      if (bytes.length >= wanted) return bytes;
    }
    return decompress(source.read(data, start, end), size);
  }
}
