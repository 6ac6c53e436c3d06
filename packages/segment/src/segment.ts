import {
  CREDIT_STORE,
  CreditReader,
  SegmentReader,
  TEXT_STORE,
  type Format,
  type SegmentInfo,
  type VersionTable,
} from '@vedic/common';
import { shareOut } from './cache-budget.js';
import { Labels } from './labels.js';
import { Lexicon } from './lexicon.js';
import { Runs } from './runs.js';
import { SegmentKernel } from './segment-kernel.js';
import { SortedTable } from './sorted-table.js';
import { Store } from './store.js';
import { Texts } from './texts.js';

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
  private readonly creditStore: Store;

  constructor(
    folder: string,
    readonly info: SegmentInfo,
    readonly format: Format,
    readonly cacheBytes: number,
    /** Bit `run % 8` of byte `run >> 3` is set if an update has replaced or removed the run's page. */
    readonly dead: Uint8Array | null = null,
  ) {
    const budget = shareOut(info, cacheBytes);
    const file = (this.file = new SegmentReader(folder, info, format, budget.file));
    const runTable = format.openRuns(file, info.counts);
    this.runs = new Runs(runTable, info.counts.runs, budget.timelines);
    this.versions = runTable.versions;
    this.labels = format.hasLabels ? new Labels(file, info.counts, format.tokenRule, budget.labels) : null;
    this.lexicon = new Lexicon(file, info.chunkSize, budget.terms);
    this.titles = new SortedTable(file, format.titles, budget.titles);
    this.revisions = new SortedTable(file, format.revisions, budget.revisions);
    this.kernel = new SegmentKernel(file, info, format, dead, budget);
    const textStore = new Store(file, format, TEXT_STORE, budget.textBlocks);
    this.texts = new Texts(textStore, this.runs, this.kernel, format, budget.shortTexts);
    this.creditStore = new Store(file, format, CREDIT_STORE, budget.credits);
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
