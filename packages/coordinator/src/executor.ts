import type { ErrorCode, ResultOf, Task, TaskContext } from '@vedic/common';
import type { Input } from './inputs.js';
import type { WorkerActivity } from './types.js';

/** What an executor needs to know of a task that it sends elsewhere. */
export interface Ticket {
  /** The same for the same work, in every attempt at the job. */
  key: string;
  input?: Input;
  /** It needs the memory of all the threads of a machine. */
  isLarge?: boolean;
}

/** Where tasks run. */
export interface Executor {
  /** How many tasks to hand it at once. */
  readonly concurrency: number;
  /** Whether a task's output is on the disk by the time it settles. If not, the scheduler syncs it. */
  readonly syncsOutputs?: boolean;
  /** Called before the first task, with the job's folder and a function to call whenever `concurrency` changes. */
  start?(folder: string, onResize: () => void): void;
  /**
   * Rejects with a `VedicError` if the task failed for a reason that another try would meet again, and with any other
   * error if it died. `context` hears of its progress from time to time, and always before it settles.
   */
  run<T extends Task>(task: T, context: TaskContext, ticket: Ticket): Promise<ResultOf<T>>;
  workers(): WorkerActivity[];
  /** Abandons the tasks that are still running. */
  close(): Promise<void>;
}

/** What a task hands back across a thread or a network, where error classes do not survive. */
export type Outcome = { result: ResultOf<Task> } | { failure: { code: ErrorCode; message: string } };
