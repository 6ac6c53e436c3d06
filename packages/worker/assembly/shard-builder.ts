import { ByteList } from '../../common/assembly/lists';
import { TimelineWriter } from '../../common/assembly/timeline';
import { NO_STATE, REVISION_KEY_BYTES, REVISION_PREFIX, TITLE_PREFIX } from '../../common/src/format/constants';
import { BlockBuilder } from './postings/block-builder';
import { Inverter } from './postings/inverter';
import { Piece } from './run/piece';
import { RunBuilder } from './run/run-builder';

/** What the index keeps of a run, apart from its postings. */
@unmanaged
export class FinishedRun {
  /** What follows the offsets in its row. */
  rowEnd: ByteList = new ByteList();
  timeline: ByteList = new ByteList();
  weave: ByteList = new ByteList();
  text: ByteList = new ByteList();
  credits: ByteList = new ByteList();
}

/** The page that is being indexed, with its counts so far. */
@unmanaged
export class Page {
  /** The host fills these two before the page starts. */
  title: ByteList = new ByteList();
  titleKey: ByteList = new ByteList();
  runs: i32 = 0;
  versions: f64 = 0;
  knownVersions: f64 = 0;
  tokens: f64 = 0;
  textBytes: f64 = 0;
}

/** Takes the versions of one page after another, cuts them into runs, and makes everything that the index keeps of each. */
@unmanaged
export class ShardBuilder {
  page: Page = new Page();
  finished: FinishedRun = new FinishedRun();
  block: BlockBuilder;
  inverter: Inverter;
  private run: RunBuilder;
  private timeline: TimelineWriter = new TimelineWriter();
  private key: ByteList = new ByteList();
  private runs: i32 = 0;
  private blockWidth: i32 = 0;
  private runVersions: i32 = 0;

  constructor(hashSeed: u32) {
    const block = new BlockBuilder(hashSeed);
    const run = new RunBuilder(block.tokenizer, block.keys, hashSeed);
    this.block = block;
    this.run = run;
    this.inverter = new Inverter(run, block);
  }

  start(sampleWeight: i32, blockWidth: i32, runVersions: i32): void {
    this.blockWidth = blockWidth;
    this.runVersions = runVersions;
    this.runs = 0;
    this.inverter.idCounts.clear();
    this.block.start(sampleWeight);
    this.run.clear();
  }

  startPage(pageId: f64, namespaceId: f64): void {
    const page = this.page;
    page.runs = 0;
    page.versions = page.knownVersions = page.tokens = page.textBytes = 0;
    this.timeline.startPage(pageId as i64, namespaceId as i64, page.title.data, page.title.length);
    this.key.length = 0;
    this.key.byte(TITLE_PREFIX);
    this.key.raw(page.titleKey.data, page.titleKey.length);
    this.postRunUnderKey();
  }

  /** Adds the rows `[from, to)` of a piece until the run is full, and returns the first that it did not add. */
  addVersions(piece: Piece, from: i32, to: i32, syntheticId: f64): i32 {
    for (; from < to && this.run.versions < this.runVersions && !this.run.isTooLargeToGrow; from++)
      this.addVersion(piece, from, (syntheticId > 0 ? syntheticId : piece.idOf(from)) as i64);
    return from;
  }

  /** Adds the run's postings to the block. `until` is when the page's next run starts, or Infinity. */
  endRun(until: f64): void {
    const run = this.run;
    const finished = this.finished;
    assert(run.versions > 0);
    run.stream.layOut();
    finished.rowEnd.length = finished.weave.length = finished.text.length = finished.credits.length = 0;
    finished.rowEnd.fixed(run.fragments.tokens.length, 4);
    finished.rowEnd.fixed(run.states.count, 2);
    const weave = run.stream.writeWeave(run.states.count);
    finished.weave.raw(weave.data, weave.length);
    run.stream.writeText(finished.text);
    finished.credits.raw(run.credits.data, run.credits.length);
    this.timeline.finish(finished.timeline, this.page.runs, finished.text.length, run.credits.length, until);
    this.inverter.invert(this.runs++, this.page.runs++, this.blockWidth);
    run.clear();
  }

  private addVersion(piece: Piece, row: i32, id: i64): void {
    const page = this.page;
    const states = this.run.states;
    const time = piece.timeOf(row) as i64;
    this.postRevision(id);
    const state = this.run.add(piece, row);
    page.versions++;
    if (state === NO_STATE) {
      this.timeline.add(id, time, NO_STATE, NO_STATE, 0);
      return;
    }
    const parent = states.parents[state];
    const growth = states.lengths[state] - (parent === NO_STATE ? 0 : states.lengths[parent]);
    this.timeline.add(id, time, state, parent, growth);
    page.knownVersions++;
    page.tokens += states.lengths[state];
    page.textBytes += states.byteLengths[state];
  }

  /** The key is the prefix and then the id, high bytes first so that keys sort as ids do. */
  private postRevision(id: i64): void {
    this.key.length = 0;
    this.key.fixed(bswap<u64>(id) | REVISION_PREFIX, 1 + REVISION_KEY_BYTES);
    this.postRunUnderKey();
  }

  private postRunUnderKey(): void {
    this.block.postings.varint(this.runs);
    this.block.endPosting(this.block.keys.intern(this.key.data, this.key.length));
  }
}
