// The writer of the block bodies of ../src/format/sorted-table.ts, which gives the grammar.
import { HAS_GAPS } from '../src/format/constants';
import { ByteList, sharedLength } from './lists';

function drain(part: ByteList, body: ByteList): void {
  body.sized(part.data, part.length);
  part.length = 0;
}

/** Gathers the keys of one block, and up to three columns. */
@unmanaged
export class SortedBlockWriter {
  count: i32 = 0;
  firstKey: ByteList = new ByteList();
  lastKey: ByteList = new ByteList();
  first: ByteList = new ByteList();
  second: ByteList = new ByteList();
  third: ByteList = new ByteList();
  private lengths: ByteList = new ByteList();
  private gaps: ByteList = new ByteList();
  private suffixes: ByteList = new ByteList();
  private body: ByteList = new ByteList();

  addKey(key: usize, size: i32): void {
    const last = this.lastKey;
    if (this.count++ === 0) {
      this.firstKey.length = last.length = 0;
      this.firstKey.raw(key, size);
    }
    const shared = sharedLength(key, last.data, min(size, last.length));
    const suffix = size - shared;
    // The two lengths nearly always fit one byte, which Brotli then codes as a pair.
    this.lengths.byte((min(shared, 15) << 4) | min(suffix, 15));
    if (shared >= 15) this.lengths.varint(shared - 15);
    if (suffix >= 15) this.lengths.varint(suffix - 15);
    const hasGap = (suffix > 0 && shared < last.length) as i32;
    if (hasGap) this.gaps.byte(load<u8>(key + shared) - load<u8>(last.data + shared));
    this.suffixes.raw(key + shared + hasGap, suffix - hasGap);
    last.length = shared;
    last.raw(key + shared, suffix);
  }

  /** Returns the body, and starts another block. */
  finish(): ByteList {
    const body = this.body;
    body.length = 0;
    body.byte(HAS_GAPS);
    body.varint(this.count);
    this.count = 0;
    drain(this.gaps, body);
    drain(this.lengths, body);
    drain(this.suffixes, body);
    drain(this.first, body);
    if (this.second.length > 0) drain(this.second, body);
    if (this.third.length > 0) drain(this.third, body);
    return body;
  }
}
