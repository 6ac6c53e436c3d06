import { StoredRecord, type Format, type SegmentReader, type StoreBlocks, type StoreLayout } from '@vedic/common';
import type { CacheBudget } from './cache-budget.js';

/** A store that has a record for each run, with a cache of its blocks. */
export class Store {
  private readonly blocks: StoreBlocks;

  constructor(source: SegmentReader, format: Format, layout: StoreLayout, budget: CacheBudget, tables: CacheBudget) {
    const cache = budget.slotCache<Buffer>(1024);
    this.blocks = {
      source,
      data: layout.data,
      find: format.findBlocks(source, layout, (count) => tables.slotCache(count)),
      cache,
    };
  }

  record(start: number, size: number): StoredRecord {
    return new StoredRecord(this.blocks, start, size);
  }
}
