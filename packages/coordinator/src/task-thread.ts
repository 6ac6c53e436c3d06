// Entry point of the pool's threads, and the one place where the coordinator meets the worker and the merger.
import type { MessagePort } from 'node:worker_threads';
import { explainSystemError, VedicError, type ResultOf, type Task, type TaskContext } from '@vedic/common';
import { combine, merge, pack, reduce } from '@vedic/merger';
import { extract, indexShard, inspect } from '@vedic/worker';
import type { Outcome } from './executor.js';
import { ProgressCell } from './progress-cell.js';

export interface ThreadJob {
  task: Task;
  progress: SharedArrayBuffer;
  /** Takes the arguments of each `spooled` call. */
  spools: MessagePort;
}

export async function runTask(task: Task, context: TaskContext): Promise<ResultOf<Task>> {
  switch (task.kind) {
    case 'inspect':
      return inspect(task);
    case 'extract':
      return extract(task, context);
    case 'index':
      return indexShard(task, context);
    case 'reduce':
      return reduce(task);
    case 'combine':
      return combine(task, context);
    case 'merge':
      return merge(task, context);
    case 'pack':
      return pack(task, context);
    case 'compare':
      return (await import('@vedic/worker/update')).compare(task, context);
    case 'restore':
      return (await import('@vedic/worker/update')).restore(task, context);
    case 'bury':
      return (await import('@vedic/worker/update')).bury(task, context);
    case 'settle':
      return (await import('@vedic/worker/update')).settle(task);
  }
}

// One class for every task keeps the calls from hot loops monomorphic.
class ThreadContext implements TaskContext {
  private readonly cell: ProgressCell;

  constructor(private readonly job: ThreadJob) {
    this.cell = new ProgressCell(job.progress);
  }

  progress(bytes: number, page: string | null): void {
    this.cell.write(bytes, page);
  }

  spooled(...report: Parameters<TaskContext['spooled']>): void {
    this.job.spools.postMessage(report);
  }
}

export default async function runJob(job: ThreadJob): Promise<Outcome> {
  try {
    return { result: await runTask(job.task, new ThreadContext(job)) };
  } catch (thrown) {
    const error = explainSystemError(thrown);
    if (!(error instanceof VedicError)) throw error;
    return { failure: { code: error.code, message: error.message } };
  }
}
