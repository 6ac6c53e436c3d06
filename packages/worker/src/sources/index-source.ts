import type { RestoreTask, TaskContext } from '@vedic/common';
import type { Segment } from '@vedic/segment';
import type { SpoolWriter } from '../extract/spool-writer.js';
import { Notes } from '../xml/notes.js';
import type { RevisionSource } from './source.js';
import { pourRun, startPage } from './stored-revisions.js';

/** A range of a segment's runs, less those of dead pages. It may start or end inside a page. */
export class IndexSource implements RevisionSource<void> {
  readonly notes = new Notes();
  private run: number;

  constructor(
    private readonly task: RestoreTask,
    private readonly context: TaskContext,
    private readonly segment: Segment,
    /** The first runs of the pages that die in this very update. */
    private readonly killed: Set<number>,
  ) {
    this.run = task.firstRun;
  }

  report(title: string | null): void {
    this.context.progress(Math.floor((this.run - this.task.firstRun) * this.task.runBytes), title);
  }

  pour(spool: SpoolWriter): void {
    const { segment, task } = this;
    for (; this.run < task.endRun; this.run++) {
      if (!segment.isLive(this.run)) continue;
      const timeline = segment.runs.timeline(this.run);
      if (this.killed.has(this.run - timeline.part)) continue;
      startPage(spool, timeline.pageId, timeline);
      pourRun(spool, segment, this.run);
    }
    spool.nextPage();
  }
}
