import { LEXICON, OFFSET_BYTES, SKIP_ROW_BYTES, TERM_BLOCK_ROW, type SegmentReader } from '@vedic/common';
import { SortedTable, type Entry } from './sorted-table.js';

/** Where a term's list is. */
export interface TermList {
  postings: number;
  pages: number;
  start: number;
  end: number;
  /** Offset of its first skip row, if it has several chunks. */
  skips: number;
}

/** A segment's terms, and the way to their lists. */
export class Lexicon {
  readonly table: SortedTable;

  constructor(
    private readonly file: SegmentReader,
    private readonly chunkSize: number,
    cacheBytes: number,
  ) {
    this.table = new SortedTable(file, LEXICON, cacheBytes);
  }

  find(term: string): TermList | undefined {
    const [entry] = this.table.lookUp(Buffer.from(term));
    return entry && this.listAt(entry);
  }

  listAt({ block, blockNumber, index }: Entry): TermList {
    const [postings, continuations, sizes] = block.columns;
    const row = blockNumber * TERM_BLOCK_ROW.bytes;
    const { chunkSize } = this;
    let start = this.file.readFixed('termBlocks', row + TERM_BLOCK_ROW.postings, OFFSET_BYTES);
    let skips = this.file.readFixed('termBlocks', row + TERM_BLOCK_ROW.skips, OFFSET_BYTES);
    for (let i = 0; i < index; i++) {
      start += sizes[i];
      if (postings[i] > chunkSize) skips += Math.ceil(postings[i] / chunkSize) * SKIP_ROW_BYTES;
    }
    return {
      postings: postings[index],
      pages: postings[index] - continuations[index],
      start,
      end: start + sizes[index],
      skips,
    };
  }
}
