import { OFFSET_BYTES, RUN_ROW_BYTES, StoredRecord, type SegmentReader, type StoreLayout } from '@vedic/common';
import { SlotCache } from './slot-cache.js';

/** A store that has a record for each run, with a cache of its blocks. */
export class Store {
  private readonly blocks: SlotCache<Buffer>;

  constructor(
    private readonly file: SegmentReader,
    private readonly layout: StoreLayout,
    /** Where a run's row has the offset of its record. */
    private readonly column: number,
    cacheBytes: number,
  ) {
    this.blocks = new SlotCache(256, cacheBytes);
  }

  record(run: number, size: number): StoredRecord {
    const start = this.file.readFixed('runs', run * RUN_ROW_BYTES + this.column, OFFSET_BYTES);
    return new StoredRecord(this.file, this.layout, this.blocks, start, size);
  }
}
