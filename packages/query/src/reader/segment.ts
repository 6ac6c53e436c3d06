import {
  averageLength,
  ByteReader,
  countBlocks,
  CREDIT_STORE,
  CreditReader,
  damaged,
  findBlock,
  LEXICON,
  OFFSET_BYTES,
  readRecord,
  readTimeline,
  REVISIONS,
  RUN_CREDITS,
  RUN_ROW_BYTES,
  RUN_TEXT,
  RUN_TIMELINE,
  SegmentReader,
  SKIP_ROW_BYTES,
  SortedBlock,
  StoredRecord,
  TERM_BLOCK_ROW,
  TEXT_STORE,
  TITLES,
  Weave,
  type SegmentInfo,
  type Site,
  type SortedLayout,
  type StoreLayout,
  type Timeline,
} from '@vedic/common';
import { openKernel, type QueryKernel } from './kernel.js';
import { SlotCache } from './slot-cache.js';

/** Where a term's list is. */
export interface TermList {
  postings: number;
  pages: number;
  start: number;
  end: number;
  /** Offset of its first skip row, if it has several chunks. */
  skips: number;
}

/** The text of a run: fragment i is `[starts[i], starts[i + 1])`, counted from `textStart` in the record. */
export interface RunText {
  record: StoredRecord;
  textStart: number;
  starts: Int32Array;
}

/** The structures of one segment, decoded on demand and kept within a memory budget. */
export class Segment {
  readonly file: SegmentReader;
  readonly runs: number;
  readonly averageLength: number;
  private readonly timelines: SlotCache<Timeline>;
  private readonly sortedBlocks = new Map<SortedLayout, SlotCache<SortedBlock>>();
  private readonly storeBlocks = new Map<StoreLayout, SlotCache<Buffer>>();
  private kernel: QueryKernel | undefined;
  private lastWeave: { run: number; weave: Weave } | undefined;
  /** Whose query the kernel holds. */
  kernelQuery: object | undefined;

  constructor(
    folder: string,
    readonly info: SegmentInfo,
    readonly site: Site,
    private readonly cacheBytes: number,
  ) {
    this.file = new SegmentReader(folder, info, cacheBytes * 0.03);
    this.runs = info.counts.runs;
    this.averageLength = averageLength(info.counts);
    this.timelines = new SlotCache(this.runs, cacheBytes * 0.03);
    for (const [layout, share] of [
      [LEXICON, 0.03],
      [TITLES, 0.01],
      [REVISIONS, 0.01],
    ] as const) {
      this.sortedBlocks.set(layout, new SlotCache(Math.min(1024, countBlocks(this.file, layout)), cacheBytes * share));
    }
    this.storeBlocks.set(TEXT_STORE, new SlotCache(256, cacheBytes * 0.07));
    this.storeBlocks.set(CREDIT_STORE, new SlotCache(256, cacheBytes * 0.02));
  }

  /** Work that fails leaves the kernel in any state, so the next starts with a new one. */
  withKernel<T>(work: (kernel: QueryKernel) => T): T {
    try {
      return work((this.kernel ??= openKernel(this.file, this.info, this.cacheBytes * 0.8)));
    } catch (error) {
      this.kernel = this.kernelQuery = undefined;
      throw error instanceof WebAssembly.RuntimeError ? damaged('a list or a fragment map leads out of bounds') : error;
    }
  }

  close(): void {
    this.file.close();
    this.kernel = this.kernelQuery = undefined;
  }

  timeline(run: number): Timeline {
    return this.timelines.get(run) ?? this.loadTimeline(run);
  }

  /** One past the last run of the page that this run is in. */
  pageEnd(run: number): number {
    while (this.timeline(run).until !== Infinity) run++;
    return run + 1;
  }

  weave(run: number): Weave {
    if (this.lastWeave?.run === run) return this.lastWeave.weave;
    const weave = this.withKernel(
      (kernel) => new Weave((count) => kernel.ints(kernel.call.weaveOf(run), count).slice()),
    );
    this.lastWeave = { run, weave };
    return weave;
  }

  credits(run: number): CreditReader {
    return new CreditReader(this.stored(CREDIT_STORE, run, RUN_CREDITS, this.timeline(run).creditBytes).read());
  }

  runText(run: number, weave: Weave): RunText {
    const record = this.stored(TEXT_STORE, run, RUN_TEXT, this.timeline(run).textBytes);
    // A size takes a second byte only if it is at least 128, and so on.
    const input = new ByteReader(record.read(0, Math.min(record.size, weave.fragments + (record.size >>> 7))));
    const starts = new Int32Array(weave.fragments + 1);
    let end = 0;
    for (let fragment = 0; fragment < weave.fragments; fragment++) starts[fragment + 1] = end += input.varint();
    if (input.at + end > record.size) throw damaged('a fragment lies outside its text');
    return { record, textStart: input.at, starts };
  }

  /** The text of a state, or of its slots in `[from, to)`. */
  text(run: number, state: number, from = 0, to = Infinity): Buffer {
    const weave = this.weave(run);
    const { record, textStart, starts } = this.runText(run, weave);
    const ranges: number[] = [];
    let size = 0;
    for (let slot = from; slot < weave.slots && slot < to; slot++) {
      if (!weave.holds(slot, state)) continue;
      const start = starts[weave.fragmentOf[slot]];
      const end = starts[weave.fragmentOf[slot] + 1];
      if (ranges[ranges.length - 1] === start) ranges[ranges.length - 1] = end;
      else ranges.push(start, end);
      size += end - start;
    }
    const text = Buffer.alloc(size);
    for (let i = 0, at = 0; i < ranges.length; at += ranges[i + 1] - ranges[i], i += 2)
      record.copy(textStart + ranges[i], textStart + ranges[i + 1], text, at);
    return text;
  }

  sortedBlock(layout: SortedLayout, number: number): SortedBlock {
    const cache = this.sortedBlocks.get(layout)!;
    const cached = cache.get(number);
    if (cached) return cached;
    const block = new SortedBlock(this.file, layout, number);
    return cache.set(number, block, block.memory);
  }

  /** Calls `found` for each entry of a sorted table that has this key. */
  lookUp<T>(
    layout: SortedLayout,
    key: Buffer,
    found: (block: SortedBlock, index: number, blockNumber: number) => T,
  ): T[] {
    const results: T[] = [];
    const count = countBlocks(this.file, layout);
    for (let number = findBlock(this.file, layout, key); number < count; number++) {
      const block = this.sortedBlock(layout, number);
      for (let index = block.seek(key); index < block.count; index++) {
        if (block.compareAt(index, key) !== 0) return results;
        results.push(found(block, index, number));
      }
    }
    return results;
  }

  termList(term: string): TermList | undefined {
    return this.lookUp(LEXICON, Buffer.from(term), (block, index, number) => this.listAt(block, index, number))[0];
  }

  listAt(block: SortedBlock, index: number, blockNumber: number): TermList {
    const [postings, continuations, sizes] = block.columns;
    const row = blockNumber * TERM_BLOCK_ROW.bytes;
    const chunkSize = this.info.chunkSize;
    let start = this.file.readFixed('termBlocks', row + TERM_BLOCK_ROW.postings, OFFSET_BYTES);
    let skips = this.file.readFixed('termBlocks', row + TERM_BLOCK_ROW.skips, OFFSET_BYTES);
    for (let i = 0; i < index; i++) {
      start += sizes[i];
      if (postings[i] > chunkSize) skips += Math.ceil(postings[i] / chunkSize) * SKIP_ROW_BYTES;
    }
    return {
      postings: postings[index],
      pages: postings[index] - continuations[index],
      start,
      end: start + sizes[index],
      skips,
    };
  }

  private stored(layout: StoreLayout, run: number, column: number, size: number): StoredRecord {
    const start = this.file.readFixed('runs', run * RUN_ROW_BYTES + column, OFFSET_BYTES);
    return new StoredRecord(this.file, layout, this.storeBlocks.get(layout)!, start, size);
  }

  private loadTimeline(run: number): Timeline {
    const timeline = readTimeline(readRecord(this.file, 'runs', run, RUN_TIMELINE));
    return this.timelines.set(run, timeline, 420 + 2 * timeline.title.length + 40 * timeline.times.length);
  }
}
