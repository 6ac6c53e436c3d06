import { RecordWriter } from '../../common/assembly/blocks';
import { LABEL_TITLE_WORD, TITLE_PREFIX } from '../../common/src/format/constants';
import { BlockMerge } from './block-merge';
import { LabelWriter } from './label-writer';
import { ListWriter } from './list-writer';
import { LookUpWriter } from './look-up-writer';

/** One pass of the merge, over one range of keys. */
@unmanaged
export class Merge {
  blocks: BlockMerge = new BlockMerge();
  lists: ListWriter = new ListWriter();
  labels: LabelWriter = new LabelWriter();
  titles: LookUpWriter = new LookUpWriter();
  revisions: LookUpWriter = new LookUpWriter();
  private combined: RecordWriter = new RecordWriter();

  /** An early pass: the same records, in one block. */
  combine(): void {
    for (let record = this.blocks.next(); record; record = this.blocks.next()) {
      const size = (record.end - record.postings.at) as i32;
      this.combined.start(record.key, record.keySize, record.base, size).raw(record.postings.at, size);
    }
    this.combined.flush();
  }

  /** The last pass: final lists, lexicon, labels and look-up tables. */
  writeFinal(): void {
    this.titles.start();
    this.revisions.start();
    for (let record = this.blocks.next(); record; record = this.blocks.next()) {
      const kind = load<u8>(record.key) as i32;
      if (kind < LABEL_TITLE_WORD) this.lists.add(record);
      else if (kind < TITLE_PREFIX) this.labels.add(record);
      else (kind === TITLE_PREFIX ? this.titles : this.revisions).add(record);
    }
    this.lists.finish();
    this.labels.finish();
    this.titles.table.flush();
    this.revisions.table.flush();
  }
}
