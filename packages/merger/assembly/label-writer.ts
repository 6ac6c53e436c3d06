// The writer of ../../common/src/format/number-list.ts, which gives the grammar.
import { BitWriter } from '../../common/assembly/bits';
import { ByteList, IntList } from '../../common/assembly/lists';
import { SectionBuffer } from '../../common/assembly/section-buffer';
import { NUMBERS_PER_CHUNK } from '../../common/src/format/constants';
import { BlockReader } from './block-reader';
import { SortedTable } from './sorted-table';

/** Streams the postings of labels into their lists, one chunk in memory at a time, and enters each list in the table. */
@unmanaged
export class LabelWriter {
  lists: SectionBuffer = new SectionBuffer();
  table: SortedTable = new SortedTable();
  private bits: BitWriter = new BitWriter();
  private runs: i32 = 0;
  private versions: i32 = 0;
  /** The number of the last list in the table's block that has only one. */
  private lastOnly: i32 = 0;
  // These describe the list that is being written. Its numbers lie below the limit.
  private listStart: u64 = 0;
  private count: i32 = 0;
  private limit: i32 = 0;
  // These describe its current chunk.
  private numbers: IntList = new IntList();
  private low: i32 = 0;
  private oldest: i64 = i64.MAX_VALUE;
  private newest: i64 = i64.MIN_VALUE;

  start(runs: i32, versions: i32): void {
    this.runs = runs;
    this.versions = versions;
  }

  add(record: BlockReader): void {
    if (!this.table.endsWith(record.key, record.keySize)) {
      this.endList();
      this.listStart = this.lists.size;
      this.limit = record.listsEdits ? this.versions : this.runs;
      this.table.addKey(record.key, record.keySize, this.listStart);
    }
    for (; record.hasPostings; this.count++) {
      if (this.numbers.length === NUMBERS_PER_CHUNK) this.writeChunk();
      this.numbers.push(record.base + record.postings.varint());
      const time = record.postings.signed();
      this.oldest = min(this.oldest, time);
      this.newest = max(this.newest, time);
    }
  }

  finish(): void {
    this.endList();
    this.lists.finish();
    this.table.flush();
  }

  private endList(): void {
    if (this.count === 0) return;
    const columns = this.table.block;
    if (columns.count === 1) this.lastOnly = 0;
    columns.first.varint(this.count);
    if (this.count === 1) {
      columns.second.signed(this.numbers.items[0] - this.lastOnly);
      this.lastOnly = this.numbers.items[0];
      this.startChunk();
    } else {
      if (this.count > NUMBERS_PER_CHUNK) this.writeChunk();
      else this.lists.write(this.takeNumbers(this.count, this.limit - 1));
      columns.second.longVarint(this.lists.size - this.listStart);
    }
    this.count = this.low = 0;
  }

  private writeChunk(): void {
    const out = this.lists.bytes;
    const last = this.numbers.items[this.numbers.length - 1];
    out.varint(last - this.low);
    out.signed(this.newest);
    out.longVarint(this.newest - this.oldest);
    const packed = this.takeNumbers(this.numbers.length - 1, last - 1);
    out.varint(packed.length);
    this.lists.write(packed);
    this.low = last + 1;
  }

  /** Packs the first `count` numbers, none above `high`, and starts another chunk. */
  private takeNumbers(count: i32, high: i32): ByteList {
    this.bits.clear();
    this.bits.increasing(this.numbers.items, 0, count, this.low, high);
    this.startChunk();
    return this.bits.pad();
  }

  private startChunk(): void {
    this.numbers.length = 0;
    this.oldest = i64.MAX_VALUE;
    this.newest = i64.MIN_VALUE;
  }
}
