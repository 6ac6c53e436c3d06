import {
  LEXICON,
  OFFSET_BYTES,
  SKIP_ROW_BYTES,
  TERM_BLOCK_ROW,
  type BoundedMap,
  type SegmentReader,
} from '@vedic/common';
import type { CacheBudget } from './cache-budget.js';
import type { SlotCache } from './slot-cache.js';
import { SortedTable, type Entry } from './sorted-table.js';
import { BlockTerms, type TermPattern } from './term-pattern.js';

/** Where a term's list is. */
export interface TermList {
  postings: number;
  pages: number;
  start: number;
  end: number;
  /** Offset of its first skip row, if it has several chunks. */
  skips: number;
}

export interface FoundTerm extends TermList {
  /** A character for each byte of its UTF-8, so that strings compare in the lexicon's order. */
  spelling: string;
}

const SHARES = { blocks: 0.45, spellings: 0.45, found: 0.1 };

/** A segment's terms, and the way to their lists. */
export class Lexicon {
  readonly table: SortedTable;
  /** Wildcards scan every block, so the terms are cached apart from their blocks, in a quarter of the memory. */
  private readonly spellings: SlotCache<BlockTerms>;
  private readonly found: BoundedMap<string, TermList | undefined>;

  constructor(
    private readonly file: SegmentReader,
    private readonly chunkSize: number,
    budget: CacheBudget,
  ) {
    this.table = new SortedTable(file, LEXICON, budget.part(budget.bytes * SHARES.blocks));
    this.spellings = budget.part(budget.bytes * SHARES.spellings).slotCache(Math.min(4096, this.table.blocks));
    this.found = budget.part(budget.bytes * SHARES.found).termCache();
  }

  find(term: string): TermList | undefined {
    const { found } = this;
    if (found.has(term)) return found.get(term);
    const [entry] = this.table.lookUp(Buffer.from(term));
    return found.keep(term, entry && this.listAt(entry));
  }

  listAt({ blockNumber, index }: Entry): TermList {
    return this.listsAt(blockNumber, [index])[0];
  }

  /** The terms that fit a pattern, a block at a time. No list is read. */
  *matching(pattern: TermPattern): Generator<FoundTerm[]> {
    const first = this.table.findBlock(pattern.prefix);
    for (let number = first; number < this.table.blocks; number++) {
      const spellings = this.spellingsOf(number);
      if (pattern.isBefore(spellings.at(0))) return;
      const indexes = pattern.findIn(spellings);
      const lists = indexes.length > 0 ? this.listsAt(number, indexes) : [];
      yield lists.map((list, i) => Object.assign(list, { spelling: spellings.at(indexes[i]) }));
    }
  }

  private spellingsOf(number: number): BlockTerms {
    const cached = this.spellings.get(number);
    if (cached) return cached;
    const spellings = new BlockTerms(this.table.block(number));
    return this.spellings.set(number, spellings, spellings.memory);
  }

  /** A block's row says where its first term's list is. The others are found by adding up the sizes before them. */
  private listsAt(blockNumber: number, risingIndexes: number[]): TermList[] {
    const [postings, continuations, sizes] = this.table.block(blockNumber).columns;
    const row = blockNumber * TERM_BLOCK_ROW.bytes;
    const { chunkSize } = this;
    let start = this.file.readFixed('termBlocks', row + TERM_BLOCK_ROW.postings, OFFSET_BYTES);
    let skips = this.file.readFixed('termBlocks', row + TERM_BLOCK_ROW.skips, OFFSET_BYTES);
    let passed = 0;
    return risingIndexes.map((index) => {
      for (; passed < index; passed++) {
        start += sizes[passed];
        if (postings[passed] > chunkSize) skips += Math.ceil(postings[passed] / chunkSize) * SKIP_ROW_BYTES;
      }
      const pages = postings[index] - continuations[index];
      return { postings: postings[index], pages, start, end: start + sizes[index], skips };
    });
  }
}
