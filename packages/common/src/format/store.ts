import { compress, decompress, decompressStart } from '../codecs/brotli.js';
import { ByteWriter, NO_BYTES } from '../codecs/bytes.js';
import { damaged } from '../errors.js';
import { Spares } from '../spares.js';
import { OFFSET_BYTES } from './constants.js';
import { placeOfRecord, TEXT_STORE, type SectionSink, type SectionSource, type StoreLayout } from './sections.js';

const blocks = new Spares(() => new ByteWriter(TEXT_STORE.blockBytes));

/** Byte n of a store lies in block `n / blockBytes`. A task's last block is short, and leaves a gap in the offsets. */
export class StoreWriter {
  offset = 0;
  private readonly block = blocks.take();

  constructor(
    private readonly sink: SectionSink,
    private readonly layout: StoreLayout,
  ) {}

  write(bytes: Buffer, start = 0, end = bytes.length): void {
    this.offset += end - start;
    while (start < end) {
      const stop = Math.min(end, start + this.layout.blockBytes - this.block.length);
      this.block.raw(bytes, start, stop);
      start = stop;
      if (this.block.length === this.layout.blockBytes) this.flush();
    }
  }

  finish(): void {
    this.flush();
    blocks.giveBack(this.block);
  }

  private flush(): void {
    if (this.block.length === 0) return;
    const { sink, layout } = this;
    sink.writeFixed(layout.table, sink.sizeOf(layout.data), OFFSET_BYTES);
    sink.write(layout.data, compress(this.block.written(), layout.quality));
    this.block.length = 0;
  }
}

/** Keeps unpacked blocks, or their starts, by number. */
export interface BlockCache {
  get(block: number): Buffer | undefined;
  set(block: number, bytes: Buffer, size: number): unknown;
}

/** One record of a store. It unpacks only the blocks that are read, and at first only as far as the record goes. */
export class StoredRecord {
  constructor(
    private readonly source: SectionSource,
    private readonly layout: StoreLayout,
    private readonly cache: BlockCache,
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
    const { blockBytes } = this.layout;
    const number = Math.floor((this.start + from) / blockBytes);
    const shift = this.start - number * blockBytes;
    const wanted = Math.min(blockBytes, shift + this.size);
    let block = this.cache.get(number);
    if (!block || block.length < wanted) {
      // A block that is wanted twice is likely to be wanted again.
      block = this.unpack(number, block ? blockBytes : wanted);
      if (block.length < wanted) throw damaged(`a block of ${this.layout.data} is too short`);
      this.cache.set(number, block, blockBytes);
    }
    return block.subarray(shift + from, Math.min(wanted, shift + to));
  }

  private unpack(number: number, wanted: number): Buffer {
    const { source, layout } = this;
    const [data, start, end] = placeOfRecord(source, layout.table, number);
    // The start of a block has its code tables and less to refer back to, so it takes more than its share.
    const share = 0.08 + (1.1 * wanted) / layout.blockBytes;
    if (share < 1) {
      const block = decompressStart(
        source.read(data, start, start + Math.ceil((end - start) * share)),
        layout.blockBytes,
      );
      if (block.length >= wanted) return block;
    }
    return decompress(source.read(data, start, end), layout.blockBytes);
  }
}
