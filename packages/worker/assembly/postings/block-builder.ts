import { BLOCK_FRAME_BYTES, RecordWriter } from '../../../common/assembly/blocks';
import { ByteList, IntList, Ints } from '../../../common/assembly/lists';
import { ByteTable } from '../byte-table';
import { Tokenizer } from '../text/tokenizer';
import { KeySorter } from './key-sorter';

/** What handling a posting costs the merger, in bytes of payload. */
const POSTING_WEIGHT = 24;

/** Tells the host of a key after every so much weight, so that it can cut the merge into even ranges. */
declare function sampleKey(key: usize, size: i32): void;
/** Says that the frames since the last call make one block. */
declare function endBlock(): void;

/** Gathers postings in run order, with no object for any, and writes them by key as a block when asked. */
@unmanaged
export class BlockBuilder {
  keys: ByteTable;
  /** Adds terms to the keys. */
  tokenizer: Tokenizer;
  /** A posting is appended here, and then ended. */
  postings: ByteList = new ByteList();
  /** By posting: where it starts, with one more for the end. */
  private starts: IntList = new IntList();
  private keyOf: IntList = new IntList();
  /** The postings in the order in which they are written, and by key where its own end there. */
  private sorted: IntList = new IntList();
  private ends: IntList = new IntList();
  private sorter: KeySorter;
  private records: RecordWriter = new RecordWriter();
  private sampleWeight: i32 = 0;
  private unsampled: i32 = 0;

  constructor(hashSeed: u32) {
    const keys = new ByteTable(hashSeed);
    this.keys = keys;
    this.tokenizer = new Tokenizer(keys, hashSeed);
    this.sorter = new KeySorter(keys);
  }

  /** Includes what sorting will take. 0 if there is nothing to flush. */
  get memory(): i32 {
    if (this.postings.length === 0) return 0;
    return (
      this.postings.length + 12 * this.keyOf.length + this.keys.memory + this.tokenizer.memory + 12 * this.keys.size
    );
  }

  start(sampleWeight: i32): void {
    this.sampleWeight = sampleWeight;
    this.unsampled = 0;
    this.clear();
  }

  endPosting(key: i32): void {
    this.unsampled += this.postings.length - this.starts.items[this.keyOf.length] + POSTING_WEIGHT;
    this.keyOf.push(key);
    this.starts.push(this.postings.length);
    if (this.unsampled < this.sampleWeight) return;
    this.unsampled %= this.sampleWeight;
    sampleKey(this.keys.addressOf(key), this.keys.sizeOf(key));
  }

  /** Only between runs, since the keys start afresh. */
  flush(): void {
    const order = this.sorter.sort();
    this.sortPostings(order);
    for (let rank = 0, from = 0; rank < this.keys.size; rank++) {
      const to = this.ends.items[order[rank]];
      this.writeKey(order[rank], from, to);
      from = to;
    }
    this.records.flush();
    endBlock();
    this.clear();
  }

  private clear(): void {
    this.postings.length = this.keyOf.length = this.starts.length = 0;
    this.starts.push(0);
    this.keys.clear();
    this.tokenizer.forget();
  }

  /** A counting sort. Unlike following a chain for each key, it has no read that must wait for the one before. */
  private sortPostings(keyOrder: Ints): void {
    const keyOf = this.keyOf.items;
    const count = this.keyOf.length;
    const ends = this.ends.ensure(this.keys.size).fill(0, this.keys.size);
    const sorted = this.sorted.ensure(count);
    for (let posting = 0; posting < count; posting++) ends[keyOf[posting]] += 1;
    for (let rank = 0, total = 0; rank < this.keys.size; rank++) {
      const own = ends[keyOrder[rank]];
      ends[keyOrder[rank]] = total;
      total += own;
    }
    for (let posting = 0; posting < count; posting++) {
      const at = ends[keyOf[posting]];
      sorted[at] = posting;
      ends[keyOf[posting]] = at + 1;
    }
  }

  /** Writes `sorted[from, to)` as records that each fit a frame. */
  private writeKey(key: i32, from: i32, to: i32): void {
    const sorted = this.sorted.items;
    const starts = this.starts.items;
    const postings = this.postings.data;
    while (from < to) {
      let size = 0;
      let stop = from;
      for (; stop < to && size < BLOCK_FRAME_BYTES / 2; stop++) size += starts[sorted[stop] + 1] - starts[sorted[stop]];
      const out = this.records.start(this.keys.addressOf(key), this.keys.sizeOf(key), 0, size);
      for (; from < stop; from++) {
        const start = starts[sorted[from]];
        out.raw(postings + start, starts[sorted[from] + 1] - start);
      }
    }
  }
}
