import PQueue from 'p-queue';
import { syncOutput, type ResultOf, type Task, type TaskContext } from '@vedic/common';
import type { Executor } from '../executor.js';
import type { Budget } from '../settings.js';
import type { RemoteTask } from './protocol.js';

function withBudget(task: RemoteTask, { blockBytes, maxRevisionBytes }: Budget): RemoteTask {
  if (task.kind === 'extract') return { ...task, maxRevisionBytes };
  return task.kind === 'index' ? { ...task, blockBytes } : task;
}

/** A worker's threads, which all builds share. Each is an executor of its own, so one task can be stopped alone. */
export class Threads {
  private readonly idle: Executor[];
  private readonly queue: PQueue;

  constructor(
    readonly budget: Budget,
    private readonly startThread: () => Executor,
  ) {
    this.idle = Array.from({ length: budget.threads }, startThread);
    this.queue = new PQueue({ concurrency: budget.threads });
  }

  run(key: string, task: RemoteTask, context: TaskContext, signal: AbortSignal): Promise<ResultOf<Task>> {
    return this.queue.add(async () => {
      signal.throwIfAborted();
      const thread = this.idle.pop() ?? this.startThread();
      let closing: Promise<void> | undefined;
      const stop = (): void => void (closing = thread.close());
      signal.addEventListener('abort', stop);
      try {
        const result = await thread.run(withBudget(task, this.budget), context, { key });
        if (!thread.syncsOutputs) await syncOutput(task.folder, result);
        return result;
      } finally {
        signal.removeEventListener('abort', stop);
        if (closing) await closing;
        else this.idle.push(thread);
      }
    });
  }

  /** Call it once every task has been stopped. */
  async close(): Promise<void> {
    await this.queue.onIdle();
    await Promise.all(this.idle.map((thread) => thread.close()));
  }
}
