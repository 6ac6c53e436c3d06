import { ByteList, sharedLength } from '../../common/assembly/lists';
import { SortedBlockWriter } from '../../common/assembly/sorted-table';
import { KEYS_PER_BLOCK } from '../../common/src/format/constants';

/** Hands a block to the host, which compresses it and tells the tables apart by their addresses. */
declare function writeSortedBlock(table: SortedTable, firstKey: ByteList, body: ByteList, list: f64, skips: f64): void;

/** Writes a sorted table, and passes it to the host one block at a time. */
@unmanaged
export class SortedTable {
  block: SortedBlockWriter = new SortedBlockWriter();
  private listStart: u64 = 0;
  private skipsStart: u64 = 0;

  /** Where keys have lists, a block notes where the list and the skip rows of its first key start. */
  addKey(key: usize, size: i32, listStart: u64 = 0, skipsStart: u64 = 0): void {
    if (this.block.count === KEYS_PER_BLOCK) this.flush();
    if (this.block.count === 0) {
      this.listStart = listStart;
      this.skipsStart = skipsStart;
    }
    this.block.addKey(key, size);
  }

  /** Whether this key was the last to be added since the table was flushed. */
  endsWith(key: usize, size: i32): bool {
    const last = this.block.lastKey;
    return this.block.count > 0 && size === last.length && sharedLength(key, last.data, size) === size;
  }

  flush(): void {
    if (this.block.count === 0) return;
    writeSortedBlock(this, this.block.firstKey, this.block.finish(), this.listStart as f64, this.skipsStart as f64);
  }
}
