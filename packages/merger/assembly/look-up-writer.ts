import { ByteList } from '../../common/assembly/lists';
import { BlockReader } from './block-reader';
import { SortedTable } from './sorted-table';

/** Writes a table from keys to runs, in which a key may repeat. */
@unmanaged
export class LookUpWriter {
  table: SortedTable = new SortedTable();
  /** How many entries have the key of the one before, and the first such key. */
  repeats: f64 = 0;
  firstRepeated: ByteList = new ByteList();
  private lastRun: i32 = 0;

  start(): void {
    this.repeats = this.firstRepeated.length = 0;
  }

  /** Enters the record's key, less its prefix, once for each of its runs. */
  add(record: BlockReader): void {
    const table = this.table;
    const key = record.key + 1;
    const size = record.keySize - 1;
    while (record.hasPostings) {
      if (table.endsWith(key, size) && this.repeats++ === 0) this.firstRepeated.raw(key, size);
      table.addKey(key, size);
      const run = record.base + record.postings.varint();
      table.block.first.signed(run - (table.block.count > 1 ? this.lastRun : 0));
      this.lastRun = run;
    }
  }
}
