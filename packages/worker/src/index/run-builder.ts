import {
  BlockWriter,
  CREDIT_STORE,
  CURRENT_FORMAT,
  OFFSET_BYTES,
  StoreWriter,
  TEXT_STORE,
  type FrameWriter,
  type IndexTask,
  type SectionSink,
} from '@vedic/common';
import type { WorkerKernel } from '../kernel.js';
import type { Stretch } from './page-history.js';
import type { SpoolReader } from './spool-reader.js';

/** Where the first parts of a run go, in the kernel's order. */
const RUN_SECTIONS = ['runs', 'timelines', 'weaves'] as const;

export interface PageCounts {
  versions: number;
  known: number;
  tokens: number;
  textBytes: number;
}

/** Feeds the versions of one page after another to the kernel, and stores what it makes of each run. */
export class RunBuilder {
  runs = 0;
  readonly blocks: number[] = [];
  readonly samples: string[] = [];
  private readonly block: BlockWriter;
  private readonly texts: StoreWriter;
  private readonly credits: StoreWriter;

  constructor(
    private readonly task: IndexTask,
    private readonly kernel: WorkerKernel,
    frames: FrameWriter,
    private readonly sink: SectionSink,
  ) {
    this.block = new BlockWriter(frames);
    this.texts = new StoreWriter(sink, TEXT_STORE);
    this.credits = new StoreWriter(sink, CREDIT_STORE);
    kernel.host.writeFrame = (frame) => this.block.addFrame(kernel.list(frame));
    kernel.host.sampleKey = (key, size) => void this.samples.push(kernel.range(key, size).toString('hex'));
    kernel.call.startShard(task.sampleBytes, task.options.blockWidth, task.runVersions);
  }

  startPage(pageId: number, namespace: number, title: string): void {
    const { kernel } = this;
    const names = Buffer.from(`${title} ${CURRENT_FORMAT.tokenRule.titleKey(title)}`);
    kernel.put(kernel.call.room(names.length), names);
    kernel.call.startPage(pageId, namespace, Buffer.byteLength(title));
  }

  add({ place, from, to, syntheticId }: Stretch, spools: SpoolReader): void {
    const piece = spools.piece(place);
    while ((from = this.kernel.call.addVersions(piece, from, to, syntheticId)) < to)
      this.endRun(spools.rows(place).time(from));
  }

  endPage(): PageCounts {
    const { pageCount } = this.kernel.call;
    this.endRun(Infinity);
    return { versions: pageCount(0), known: pageCount(1), tokens: pageCount(2), textBytes: pageCount(3) };
  }

  finish(): void {
    if (this.kernel.call.blockMemory() > 0) this.flushBlock();
    this.texts.finish();
    this.credits.finish();
  }

  /** `until` is when the page's next run starts, or Infinity. */
  private endRun(until: number): void {
    const { sink, kernel, texts, credits } = this;
    for (const offset of [sink.sizeOf('timelines'), sink.sizeOf('weaves'), texts.offset, credits.offset]) {
      sink.writeFixed('runs', offset, OFFSET_BYTES);
    }
    kernel.call.endRun(until);
    const part = (number: number): Buffer => kernel.list(kernel.call.runPart(number));
    RUN_SECTIONS.forEach((section, number) => sink.write(section, part(number)));
    texts.write(part(3));
    credits.write(part(4));
    this.runs++;
    if (kernel.call.blockMemory() >= this.task.blockBytes) this.flushBlock();
  }

  private flushBlock(): void {
    this.kernel.call.flushBlock();
    this.blocks.push(this.block.finish());
  }
}
