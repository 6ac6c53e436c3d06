import {
  noCounts,
  PartWriter,
  tidyTitle,
  withFrameWriter,
  type Counts,
  type IndexTask,
  type Shard,
  type TaskContext,
} from '@vedic/common';
import { giveBack, takeKernel } from '../kernel.js';
import { REDIRECT } from '../piece-layout.js';
import { orderHistory } from './page-history.js';
import { RunBuilder } from './run-builder.js';
import { SpoolReader, type SpooledPiece } from './spool-reader.js';

class ShardIndexer {
  readonly counts: Counts = noCounts();
  private readonly namespaceOfPrefix: Map<string, number>;
  private done = 0;

  constructor(
    private readonly task: IndexTask,
    private readonly context: TaskContext,
    private readonly spools: SpoolReader,
    private readonly runs: RunBuilder,
  ) {
    this.namespaceOfPrefix = new Map(task.namespaces.map(({ id, name }) => [tidyTitle(name).toLowerCase(), id]));
  }

  run(): void {
    for (const places of this.spools.pages()) {
      let weight = 0;
      for (const place of places) weight += place.weight;
      this.addPage(places, weight);
      this.done += weight;
    }
    this.runs.finish();
    this.counts.runs = this.runs.runs;
  }

  private namespaceOf({ namespace, title }: SpooledPiece): number {
    if (namespace !== null) return namespace;
    const colon = title.indexOf(':');
    return (colon > 0 ? this.namespaceOfPrefix.get(tidyTitle(title.slice(0, colon)).toLowerCase()) : 0) ?? 0;
  }

  private addPage(places: SpooledPiece[], weight: number): void {
    const { counts, runs, spools, task } = this;
    const { maxVersions, namespaces, skipRedirects } = task.options;
    this.context.progress(this.done, places[0].title);
    const stretches = orderHistory(places, spools, maxVersions ?? Infinity);
    const { place: newest, to } = stretches[stretches.length - 1];
    const namespace = this.namespaceOf(newest);
    const isRedirect =
      newest.redirect || (task.spools[newest.spool].lacksRedirects && spools.rows(newest).content(to - 1) === REDIRECT);
    if ((namespaces && !namespaces.includes(namespace)) || (skipRedirects && isRedirect)) return;
    counts.firstTime = Math.min(counts.firstTime ?? Infinity, spools.rows(stretches[0].place).time(stretches[0].from));
    counts.lastTime = Math.max(counts.lastTime ?? -Infinity, spools.rows(newest).time(to - 1));

    const title = newest.title || (places.find((place) => place.title)?.title ?? '');
    runs.startPage(newest.key, namespace, title);
    for (let i = 0; i < stretches.length; i++) {
      if (i > 0) this.context.progress(this.done + Math.round((weight * i) / stretches.length), title);
      runs.add(stretches[i], spools);
    }
    const { versions, knownVersions: known, tokens, textBytes } = runs.endPage();
    counts.pages++;
    counts.versions += versions;
    counts.unknownTexts += versions - known;
    counts.tokens += tokens;
    counts.textBytes += textBytes;
    if (known === 0) return;
    counts.measuredPages++;
    counts.meanLengthSum += tokens / known;
  }
}

/** Turns the pages of one key range into temporary blocks, id counts, and their final text and metadata. */
export function indexShard(task: IndexTask, context: TaskContext): Shard {
  return withFrameWriter(task.folder, (frames) => {
    const sections = new PartWriter(frames);
    const kernel = takeKernel();
    const runs = new RunBuilder(task, kernel, frames, sections);
    const indexer = new ShardIndexer(task, context, new SpoolReader(task, kernel), runs);
    indexer.run();
    const idCounts = frames.append(runs.idCounts());
    giveBack(kernel);
    const part = sections.finish();
    const { blocks, samples } = runs;
    return { output: frames.commit(task.id), part, blocks, idCounts, samples, counts: indexer.counts };
  });
}
