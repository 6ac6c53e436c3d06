// The writer of ../../../common/src/format/names.ts, which gives the grammar.
import { ByteList, sharedLength } from '../../../common/assembly/lists';
import { SectionBuffer } from '../../../common/assembly/section-buffer';
import { MAX_NAME_CHAIN, MAX_SHARED_NAME_BYTES, SHARED_NAME } from '../../../common/src/format/constants';

/** Less would save nothing. */
const MIN_SHARED_BYTES = 3;

@unmanaged
export class NameWriter {
  section: SectionBuffer = new SectionBuffer();
  private last: ByteList = new ByteList();
  /** How many names in a row have leant on the one before. */
  private chain: i32 = 0;

  /** Returns the size of its record. */
  write(name: ByteList): i32 {
    const out = this.section.bytes;
    const start = out.length;
    const most = this.chain < MAX_NAME_CHAIN ? min(min(name.length, this.last.length), MAX_SHARED_NAME_BYTES) : 0;
    let shared = sharedLength(name.data, this.last.data, most);
    if (shared < MIN_SHARED_BYTES) shared = 0;
    else out.byte(SHARED_NAME + shared);
    out.raw(name.data + shared, name.length - shared);
    this.chain = shared > 0 ? this.chain + 1 : 0;
    this.last.length = 0;
    this.last.raw(name.data, min(name.length, MAX_SHARED_NAME_BYTES));
    const size = out.length - start;
    this.section.flushIfFull();
    return size;
  }

  finish(): void {
    this.section.finish();
    this.last.length = this.chain = 0;
  }
}
