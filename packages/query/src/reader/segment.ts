import {
  CREDIT_STORE,
  CreditReader,
  SegmentReader,
  TEXT_STORE,
  type Format,
  type SegmentInfo,
  type VersionTable,
} from '@vedic/common';
import { Labels } from './labels.js';
import { Lexicon } from './lexicon.js';
import { Runs } from './runs.js';
import { SegmentKernel } from './segment-kernel.js';
import { SlotCache } from './slot-cache.js';
import { SortedTable } from './sorted-table.js';
import { Store } from './store.js';
import { Texts } from './texts.js';

/** How the parts share one budget for their caches. */
const SHARES = {
  kernel: 0.61,
  passages: 0.1,
  texts: 0.07,
  file: 0.03,
  runs: 0.03,
  terms: 0.08,
  credits: 0.05,
  titles: 0.01,
  ids: 0.01,
  labels: 0.01,
};

/** The parts of one segment file. Each decodes on demand. */
export class Segment {
  readonly file: SegmentReader;
  readonly runs: Runs;
  readonly lexicon: Lexicon;
  readonly titles: SortedTable;
  readonly revisions: SortedTable;
  /** Both are null in format 1. */
  readonly versions: VersionTable | null;
  readonly labels: Labels | null;
  readonly texts: Texts;
  readonly kernel: SegmentKernel;
  /** By run: how its text is cut into passages, for reading it as it is rendered. */
  readonly passages: SlotCache<object>;
  private readonly creditStore: Store;

  constructor(
    folder: string,
    readonly info: SegmentInfo,
    readonly format: Format,
    cacheBytes: number,
    /** Bit `run % 8` of byte `run >> 3` is set if an update has replaced or removed the run's page. */
    readonly dead: Uint8Array | null = null,
  ) {
    const file = (this.file = new SegmentReader(folder, info, format, cacheBytes * SHARES.file));
    const runTable = format.openRuns(file, info.counts);
    this.runs = new Runs(runTable, info.counts.runs, cacheBytes * SHARES.runs);
    this.versions = runTable.versions;
    this.labels = format.hasLabels ? new Labels(file, info.counts, format.tokenRule, cacheBytes * SHARES.labels) : null;
    this.lexicon = new Lexicon(file, info.chunkSize, cacheBytes * SHARES.terms);
    this.titles = new SortedTable(file, format.titles, cacheBytes * SHARES.titles);
    this.revisions = new SortedTable(file, format.revisions, cacheBytes * SHARES.ids);
    this.kernel = new SegmentKernel(file, info, format, dead, cacheBytes * SHARES.kernel);
    this.passages = new SlotCache(Math.min(4096, info.counts.runs), cacheBytes * SHARES.passages);
    const textStore = new Store(file, format, TEXT_STORE, cacheBytes * SHARES.texts);
    this.texts = new Texts(textStore, this.runs, this.kernel, format.tokenRule);
    this.creditStore = new Store(file, format, CREDIT_STORE, cacheBytes * SHARES.credits);
  }

  /** False for the runs of a page that an update has replaced or removed. */
  isLive(run: number): boolean {
    return run < this.runs.count && !(this.dead && (this.dead[run >> 3] >> (run & 7)) & 1);
  }

  credits(run: number): CreditReader {
    const { creditStart, creditBytes } = this.runs.timeline(run);
    return new CreditReader(this.creditStore.record(creditStart, creditBytes).read());
  }

  close(): void {
    this.file.close();
    this.kernel.close();
  }
}
