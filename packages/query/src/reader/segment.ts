import {
  CREDIT_STORE,
  CreditReader,
  REVISIONS,
  RUN_CREDITS,
  RUN_TEXT,
  SegmentReader,
  TEXT_STORE,
  TITLES,
  type Format,
  type SegmentInfo,
} from '@vedic/common';
import { Lexicon } from './lexicon.js';
import { Runs } from './runs.js';
import { SegmentKernel } from './segment-kernel.js';
import { SortedTable } from './sorted-table.js';
import { Store } from './store.js';
import { Texts } from './texts.js';

/** How the parts share one budget for their caches. */
const SHARES = {
  kernel: 0.8,
  texts: 0.07,
  file: 0.03,
  runs: 0.03,
  terms: 0.03,
  credits: 0.02,
  titles: 0.01,
  ids: 0.01,
};

/** The parts of one segment file. Each decodes on demand. */
export class Segment {
  readonly file: SegmentReader;
  readonly runs: Runs;
  readonly lexicon: Lexicon;
  readonly titles: SortedTable;
  readonly revisions: SortedTable;
  readonly texts: Texts;
  readonly kernel: SegmentKernel;
  private readonly creditStore: Store;

  constructor(
    folder: string,
    readonly info: SegmentInfo,
    readonly format: Format,
    cacheBytes: number,
  ) {
    const file = (this.file = new SegmentReader(folder, info, format, cacheBytes * SHARES.file));
    this.runs = new Runs(file, info.counts.runs, cacheBytes * SHARES.runs);
    this.lexicon = new Lexicon(file, info.chunkSize, cacheBytes * SHARES.terms);
    this.titles = new SortedTable(file, TITLES, cacheBytes * SHARES.titles);
    this.revisions = new SortedTable(file, REVISIONS, cacheBytes * SHARES.ids);
    this.kernel = new SegmentKernel(file, info, cacheBytes * SHARES.kernel);
    const textStore = new Store(file, TEXT_STORE, RUN_TEXT, cacheBytes * SHARES.texts);
    this.texts = new Texts(textStore, this.runs, this.kernel, format.tokenRule);
    this.creditStore = new Store(file, CREDIT_STORE, RUN_CREDITS, cacheBytes * SHARES.credits);
  }

  /** False for the runs of a page that an update has replaced or removed. */
  isLive(run: number): boolean {
    return run < this.runs.count;
  }

  credits(run: number): CreditReader {
    return new CreditReader(this.creditStore.record(run, this.runs.timeline(run).creditBytes).read());
  }

  close(): void {
    this.file.close();
    this.kernel.close();
  }
}
