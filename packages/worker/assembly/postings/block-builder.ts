import { BLOCK_FRAME_BYTES, RecordWriter } from '../../../common/assembly/blocks';
import { ByteList, IntList } from '../../../common/assembly/lists';
import { ByteTable } from '../byte-table';
import { Tokenizer } from '../text/tokenizer';
import { KeySorter } from './key-sorter';

/** What handling a posting costs the merger, in bytes of payload. */
const POSTING_WEIGHT = 24;
const NO_POSTING = -1;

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
  /** By posting: its key; and while the block is written, the next posting of that key. */
  private links: IntList = new IntList();
  private firstOfKey: IntList = new IntList();
  private sorter: KeySorter;
  private records: RecordWriter = new RecordWriter();
  private prefixed: ByteList = new ByteList();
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
      this.postings.length + 8 * this.links.length + this.keys.memory + this.tokenizer.memory + 16 * this.keys.size
    );
  }

  start(sampleWeight: i32): void {
    this.sampleWeight = sampleWeight;
    this.unsampled = 0;
    this.clear();
  }

  /** The id of the key that is this byte and then those. */
  prefixedKey(prefix: i32, rest: usize, size: i32): i32 {
    const key = this.prefixed;
    key.length = 0;
    key.byte(prefix);
    key.raw(rest, size);
    return this.keys.intern(key.data, key.length);
  }

  endPosting(key: i32): void {
    this.unsampled += this.postings.length - this.starts.items[this.links.length] + POSTING_WEIGHT;
    this.links.push(key);
    this.starts.push(this.postings.length);
    if (this.unsampled < this.sampleWeight) return;
    this.unsampled %= this.sampleWeight;
    sampleKey(this.keys.addressOf(key), this.keys.sizeOf(key));
  }

  /** Only between runs, since the keys start afresh. */
  flush(): void {
    this.chainPostings();
    const order = this.sorter.sort();
    for (let i = 0; i < this.keys.size; i++) this.writeKey(order[i]);
    this.records.flush();
    endBlock();
    this.clear();
  }

  private clear(): void {
    this.postings.length = this.links.length = this.starts.length = 0;
    this.starts.push(0);
    this.keys.clear();
    this.tokenizer.forget();
  }

  private chainPostings(): void {
    const firsts = this.firstOfKey.ensure(this.keys.size).fill(NO_POSTING, this.keys.size);
    const links = this.links.items;
    for (let posting = this.links.length - 1; posting >= 0; posting--) {
      const key = links[posting];
      links[posting] = firsts[key];
      firsts[key] = posting;
    }
  }

  /** Writes a key's chain of postings as records that each fit a frame. */
  private writeKey(key: i32): void {
    const nexts = this.links.items;
    const starts = this.starts.items;
    const postings = this.postings.data;
    for (let posting = this.firstOfKey.items[key]; posting !== NO_POSTING;) {
      let size = 0;
      let stop = posting;
      for (; stop !== NO_POSTING && size < BLOCK_FRAME_BYTES / 2; stop = nexts[stop])
        size += starts[stop + 1] - starts[stop];
      const out = this.records.start(this.keys.addressOf(key), this.keys.sizeOf(key), 0, size);
      for (; posting !== stop; posting = nexts[posting])
        out.raw(postings + starts[posting], starts[posting + 1] - starts[posting]);
    }
  }
}
