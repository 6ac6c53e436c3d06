import { countBlocks, findBlock, SortedBlock, type SegmentReader, type SortedLayout } from '@vedic/common';
import type { CacheBudget } from './cache-budget.js';
import type { SlotCache } from './slot-cache.js';

/** A key of a sorted table, by its place. */
export interface Entry {
  block: SortedBlock;
  blockNumber: number;
  index: number;
}

/** A sorted table of a segment, with a cache of its blocks. */
export class SortedTable {
  readonly blocks: number;
  private readonly cache: SlotCache<SortedBlock>;

  constructor(
    private readonly file: SegmentReader,
    readonly layout: SortedLayout,
    budget: CacheBudget,
  ) {
    this.blocks = countBlocks(file, layout);
    this.cache = budget.slotCache(Math.min(1024, this.blocks));
  }

  block(number: number): SortedBlock {
    const cached = this.cache.get(number);
    if (cached) return cached;
    const block = new SortedBlock(this.file, this.layout, number);
    return this.cache.set(number, block, block.memory);
  }

  /** The block in which to start looking for a key. */
  findBlock(key: Buffer): number {
    return findBlock(this.file, this.layout, key);
  }

  /** The entries from the first whose key is not below this one, to the end of the table. */
  *from(key: Buffer): Generator<Entry> {
    for (let blockNumber = this.findBlock(key); blockNumber < this.blocks; blockNumber++) {
      const block = this.block(blockNumber);
      for (let index = block.seek(key); index < block.count; index++) yield { block, blockNumber, index };
    }
  }

  /** The entries that have this very key. */
  lookUp(key: Buffer): Entry[] {
    const entries: Entry[] = [];
    for (const entry of this.from(key)) {
      if (entry.block.compareAt(entry.index, key) !== 0) break;
      entries.push(entry);
    }
    return entries;
  }
}
