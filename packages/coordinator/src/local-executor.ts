import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { bundledFile, VedicError, type ResultOf, type Task, type TaskContext } from '@vedic/common';
import type { Executor, Outcome } from './executor.js';
import { ProgressCell } from './progress-cell.js';
import type { ThreadJob } from './task-thread.js';
import type { WorkerActivity } from './types.js';

const POLL_MS = 100;

/** Runs tasks on this machine's cores. */
export class LocalExecutor implements Executor {
  private readonly pool: Piscina<ThreadJob, Outcome>;
  private closing: Promise<void> | undefined;

  constructor(readonly concurrency: number) {
    this.pool = new Piscina({
      filename: bundledFile('task-thread.cjs'),
      minThreads: concurrency,
      maxThreads: concurrency,
      // Tasks keep little on the heap, and a small nursery has their buffers freed sooner.
      resourceLimits: { maxYoungGenerationSizeMb: 8, maxOldGenerationSizeMb: 1024 },
      // Flags such as --input-type or --test are the main thread's alone.
      execArgv: [],
      // A socket closes the descriptor of a named pipe. Closing it again as the thread ends would hit another's file.
      trackUnmanagedFds: false,
      atomics: 'disabled',
      recordTiming: false,
    });
    // A thread that dies while idle is replaced, and no task is the worse for it.
    this.pool.on('error', () => {});
  }

  async run<T extends Task>(task: T, context: TaskContext): Promise<ResultOf<T>> {
    const cell = new ProgressCell();
    const { port1: inbox, port2: spools } = new MessageChannel();
    const poll = (): void => {
      context.progress(...cell.read());
      for (let report; (report = receiveMessageOnPort(inbox));) {
        context.spooled(...(report.message as Parameters<TaskContext['spooled']>));
      }
    };
    const timer = setInterval(poll, POLL_MS);
    try {
      const outcome = await this.pool.run({ task, progress: cell.memory, spools }, { transferList: [spools] as never });
      if ('failure' in outcome) throw new VedicError(outcome.failure.code, outcome.failure.message);
      return outcome.result as ResultOf<T>;
    } finally {
      clearInterval(timer);
      poll();
      inbox.close();
    }
  }

  workers(): WorkerActivity[] {
    return [];
  }

  close(): Promise<void> {
    return (this.closing ??= this.pool.destroy());
  }
}
