import { prefixOf } from '../../common/assembly/key-prefix';
import { ByteCursor, ByteList, compareBytes } from '../../common/assembly/lists';
import { LABEL_IPV6, LABEL_SUMMARY_WORD } from '../../common/src/format/constants';

/** Fills `frame` with the block's next frame, or returns false if it has no more. */
declare function readFrame(block: i32, frame: ByteList): bool;

/** Steps through the records of one temporary block. */
@unmanaged
export class BlockReader {
  key: usize = 0;
  keySize: i32 = 0;
  /** Added to every run or edit of the record. */
  base: i32 = 0;
  /** Stands at the record's postings, which end at `end`. */
  postings: ByteCursor = new ByteCursor();
  end: usize = 0;
  private frame: ByteList = new ByteList();
  private prefix: u64 = 0;
  private runBase: i32 = 0;
  private editBase: i32 = 0;

  /** `block` is its place among the blocks of a merge. */
  constructor(private block: i32) {}

  @inline
  get hasPostings(): bool {
    return this.postings.at < this.end;
  }

  @inline
  get listsEdits(): bool {
    const kind = load<u8>(this.key) as i32;
    return kind >= LABEL_SUMMARY_WORD && kind <= LABEL_IPV6;
  }

  /** Stands before the first record. */
  open(runBase: i32, editBase: i32): void {
    this.runBase = runBase;
    this.editBase = editBase;
    this.frame.length = 0;
    this.end = this.frame.data;
  }

  next(): bool {
    const input = this.postings;
    input.at = this.end;
    if (input.at >= this.frame.data + this.frame.length) {
      if (!readFrame(this.block, this.frame)) return false;
      input.at = this.frame.data;
    }
    this.keySize = input.varint();
    this.key = input.skip(this.keySize);
    this.prefix = prefixOf(this.key, this.keySize);
    this.base = (this.listsEdits ? this.editBase : this.runBase) + input.varint();
    const size = input.varint();
    this.end = input.at + size;
    assert(this.keySize > 0 && this.end <= this.frame.data + this.frame.length);
    return true;
  }

  isBelow(key: ByteList): bool {
    return compareBytes(this.key, this.keySize, key.data, key.length) < 0;
  }

  @inline
  precedes(other: BlockReader): bool {
    if (this.prefix !== other.prefix) return this.prefix < other.prefix;
    const order = compareBytes(this.key, this.keySize, other.key, other.keySize);
    return order !== 0 ? order < 0 : this.block < other.block;
  }
}
