import {
  BlockWriter,
  CREDIT_STORE,
  CURRENT_FORMAT,
  fillList,
  OFFSET_BYTES,
  perKernel,
  StoreWriter,
  TEXT_STORE,
  type FrameWriter,
  type IndexTask,
  type Pointer,
  type SectionSink,
} from '@vedic/common';
import { FinishedRunView, PageView, ShardBuilderView } from '../kernel.generated.js';
import { newHashSeed, type WorkerKernel } from '../kernel.js';
import type { Stretch } from './page-history.js';
import type { SpoolReader } from './spool-reader.js';

const shardBuilderOf = perKernel(
  (kernel: WorkerKernel) => new ShardBuilderView(kernel, kernel.call.newShardBuilder(newHashSeed())),
);

/** Feeds the versions of one page after another to the kernel, and stores what it makes of each run. */
export class RunBuilder {
  runs = 0;
  readonly blocks: number[] = [];
  readonly samples: string[] = [];
  private readonly shard: Pointer<'ShardBuilder'>;
  private readonly page: PageView;
  private readonly finished: FinishedRunView;
  private readonly block: BlockWriter;
  private readonly texts: StoreWriter;
  private readonly credits: StoreWriter;

  constructor(
    private readonly task: IndexTask,
    private readonly kernel: WorkerKernel,
    frames: FrameWriter,
    private readonly sink: SectionSink,
  ) {
    const shard = shardBuilderOf(kernel);
    this.shard = shard.pointer;
    this.page = new PageView(kernel, shard.page);
    this.finished = new FinishedRunView(kernel, shard.finished);
    this.block = new BlockWriter(frames);
    this.texts = new StoreWriter(sink, TEXT_STORE);
    this.credits = new StoreWriter(sink, CREDIT_STORE);
    kernel.host.writeFrame = (frame) => this.block.addFrame(kernel.list(frame));
    kernel.host.sampleKey = (key, size) => void this.samples.push(kernel.range(key, size).toString('hex'));
    kernel.call.startShard(this.shard, task.sampleBytes, task.options.blockWidth, task.runVersions);
  }

  startPage(pageId: number, namespace: number, title: string): void {
    const { kernel } = this;
    fillList(kernel, this.page.title, Buffer.from(title));
    fillList(kernel, this.page.titleKey, Buffer.from(CURRENT_FORMAT.tokenRule.titleKey(title)));
    kernel.call.startPage(this.shard, pageId, namespace);
  }

  add({ place, from, to, syntheticId }: Stretch, spools: SpoolReader): void {
    const piece = spools.piece(place);
    while ((from = this.kernel.call.addVersions(this.shard, piece, from, to, syntheticId)) < to)
      this.endRun(spools.rows(place).time(from));
  }

  /** Returns the page's counts, which are valid until the next starts. */
  endPage(): PageView {
    this.endRun(Infinity);
    return this.page;
  }

  idCounts(): Buffer {
    return this.kernel.list(this.kernel.call.writeIdCounts(this.shard));
  }

  finish(): void {
    if (this.kernel.call.blockMemory(this.shard) > 0) this.flushBlock();
    this.texts.finish();
    this.credits.finish();
  }

  /** `until` is when the page's next run starts, or Infinity. */
  private endRun(until: number): void {
    const { sink, kernel, texts, credits, finished } = this;
    for (const offset of [sink.sizeOf('timelines'), sink.sizeOf('weaves'), texts.offset, credits.offset]) {
      sink.writeFixed('runs', offset, OFFSET_BYTES);
    }
    kernel.call.endRun(this.shard, until);
    sink.write('runs', kernel.list(finished.rowEnd));
    sink.write('timelines', kernel.list(finished.timeline));
    sink.write('weaves', kernel.list(finished.weave));
    texts.write(kernel.list(finished.text));
    credits.write(kernel.list(finished.credits));
    this.runs++;
    if (kernel.call.blockMemory(this.shard) >= this.task.blockBytes) this.flushBlock();
  }

  private flushBlock(): void {
    this.kernel.call.flushBlock(this.shard);
    this.blocks.push(this.block.finish());
  }
}
