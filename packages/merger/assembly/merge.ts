import { RecordWriter } from '../../common/assembly/blocks';
import { REVISION_PREFIX, TITLE_PREFIX } from '../../common/src/format/constants';
import { BlockMerge } from './block-merge';
import { BlockReader } from './block-reader';
import { ListWriter } from './list-writer';
import { SortedTable } from './outputs';

/** Enters the record's key, less its prefix, once for each of its runs. */
function addLookUps(table: SortedTable, record: BlockReader): void {
  while (record.hasPostings) {
    table.addKey(record.key + 1, record.keySize - 1);
    table.block.first.varint(record.runBase + record.postings.varint());
  }
}

/** One pass of the merge, over one range of keys. */
@unmanaged
export class Merge {
  blocks: BlockMerge = new BlockMerge();
  lists: ListWriter = new ListWriter();
  titles: SortedTable = new SortedTable();
  revisions: SortedTable = new SortedTable();
  private combined: RecordWriter = new RecordWriter();

  /** An early pass: the same records, in one block. */
  combine(): void {
    for (let record = this.blocks.next(); record; record = this.blocks.next()) {
      const size = (record.end - record.postings.at) as i32;
      this.combined.start(record.key, record.keySize, record.runBase, size).raw(record.postings.at, size);
    }
    this.combined.flush();
  }

  /** The last pass: final lists, lexicon and look-up tables. */
  writeFinal(): void {
    for (let record = this.blocks.next(); record; record = this.blocks.next()) {
      const prefix = load<u8>(record.key) as i32;
      if (prefix === TITLE_PREFIX) addLookUps(this.titles, record);
      else if (prefix === REVISION_PREFIX) addLookUps(this.revisions, record);
      else this.lists.add(record);
    }
    this.lists.finish();
    this.titles.flush();
    this.revisions.flush();
  }
}
