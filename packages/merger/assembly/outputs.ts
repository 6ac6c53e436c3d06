// What the merge hands to its host. The host knows each output by its address.
import { ByteList } from '../../common/assembly/lists';
import { SortedBlockWriter } from '../../common/assembly/sorted-table';
import { KEYS_PER_BLOCK } from '../../common/src/format/constants';

const FLUSH_BYTES = 64 * 1024;

declare function writeSection(section: SectionBuffer, bytes: ByteList): void;
declare function writeSortedBlock(
  table: SortedTable,
  firstKey: ByteList,
  body: ByteList,
  postings: f64,
  skips: f64,
): void;

@unmanaged
export class SectionBuffer {
  bytes: ByteList = new ByteList();
  private flushed: u64 = 0;

  get size(): u64 {
    return this.flushed + this.bytes.length;
  }

  flushIfFull(): void {
    if (this.bytes.length < FLUSH_BYTES) return;
    writeSection(this, this.bytes);
    this.flushed += this.bytes.length;
    this.bytes.length = 0;
  }

  /** Writes the rest, and starts afresh. */
  finish(): void {
    writeSection(this, this.bytes);
    this.flushed = this.bytes.length = 0;
  }
}

@unmanaged
export class SortedTable {
  block: SortedBlockWriter = new SortedBlockWriter();
  private postingsStart: u64 = 0;
  private skipsStart: u64 = 0;

  /** In the lexicon, a block notes where the list and the skip rows of its first key start. */
  addKey(key: usize, size: i32, postingsStart: u64 = 0, skipsStart: u64 = 0): void {
    if (this.block.count === KEYS_PER_BLOCK) this.flush();
    if (this.block.count === 0) {
      this.postingsStart = postingsStart;
      this.skipsStart = skipsStart;
    }
    this.block.addKey(key, size);
  }

  flush(): void {
    if (this.block.count === 0) return;
    writeSortedBlock(this, this.block.firstKey, this.block.finish(), this.postingsStart as f64, this.skipsStart as f64);
  }
}
