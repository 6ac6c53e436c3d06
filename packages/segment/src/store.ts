import { StoredRecord, type Format, type SegmentReader, type StoreBlocks, type StoreLayout } from '@vedic/common';
import { SlotCache } from './slot-cache.js';

/** A store that has a record for each run, with a cache of its blocks. */
export class Store {
  private readonly blocks: StoreBlocks;

  constructor(source: SegmentReader, format: Format, layout: StoreLayout, cacheBytes: number) {
    const cache = new SlotCache<Buffer>(1024, cacheBytes);
    this.blocks = { source, data: layout.data, find: format.findBlocks(source, layout), cache };
  }

  record(start: number, size: number): StoredRecord {
    return new StoredRecord(this.blocks, start, size);
  }
}
