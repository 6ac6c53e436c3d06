import { QueueKeys, WaitingError, type Job } from 'bullmq';
import { VedicError, type TaskContext } from '@vedic/common';
import type { Outcome } from '../executor.js';
import { briefly, type Connection } from './connection.js';
import { PacedWorker } from './paced.js';
import {
  BLOCK_MS,
  checkpointAfter,
  KEY_PREFIX,
  reasonOf,
  resumeAt,
  type Announcement,
  type Checkpoint,
  type Delivery,
  type Order,
  type Report,
  type SpoolEntry,
} from './protocol.js';
import type { Threads } from './threads.js';
import type { Roots } from './vetting.js';

/** A task that loses its worker more often than this counts as one that died. */
const MAX_STALLS = 2;
/** What BullMQ says of a job that has gone to another worker, or whose build has ended. */
const LOST_JOB = /Missing (lock|key) for job|could not renew lock|Lock mismatch|is not in the \w+ state/i;

/** What all of a worker's builds have in common. */
export interface Station {
  id: string;
  name: string;
  connection: Connection;
  roots: Roots;
  threads: Threads;
  log(line: string): void;
}

export interface ConsumerHooks {
  /** Whether this order may run here. If not, the consumer is closed. */
  admit(order: Order): boolean;
  count(bytes: number): void;
}

interface Running {
  progress: Report['tasks'][number];
  stopper: AbortController;
}

/** BullMQ's check for stalled jobs writes two keys, even after the coordinator has removed the queue. */
export async function removeStrayKeys({ redis }: Connection, build: string): Promise<void> {
  const keys = new QueueKeys(KEY_PREFIX).getKeys(build);
  if (!(await redis.exists(keys.events))) await redis.del(keys.meta, keys['stalled-check']);
}

/** A worker's end of one build's queue. */
export class Consumer {
  private readonly worker: PacedWorker;
  private readonly running = new Set<Running>();
  private readonly stopper = new AbortController();

  constructor(
    { build, leaseMs }: Announcement,
    private readonly station: Station,
    private readonly hooks: ConsumerHooks,
  ) {
    const { connection } = station;
    const options = {
      ...connection.queueOptions,
      concurrency: station.threads.budget.threads,
      lockDuration: leaseMs,
      lockRenewTime: Math.ceil(leaseMs / 3),
      stalledInterval: Math.ceil(leaseMs / 4),
      maxStalledCount: MAX_STALLS,
      runRetryDelay: 500,
      drainDelay: BLOCK_MS / 1000,
    };
    const pace = (): Promise<void> => connection.backoff.passed(this.stopper.signal);
    this.worker = new PacedWorker(build, (job, token) => this.process(job, token), options, pace);
    this.worker.on('error', (error) => this.complain(error));
    this.worker.on('lockRenewalFailed', (keys) => {
      for (const { progress, stopper } of this.running)
        if (keys.includes(progress.key)) stopper.abort('its lease was lost');
    });
  }

  get tasks(): Report['tasks'] {
    return [...this.running].map(({ progress }) => progress);
  }

  /** Stops the tasks in hand and gives them back to the queue. */
  async close(reason: string): Promise<void> {
    this.stopper.abort();
    for (const { stopper } of this.running) stopper.abort(reason);
    const { worker } = this;
    if (this.station.connection.isUp) await briefly(worker.drain());
    await briefly(worker.close(true));
  }

  private complain(error: unknown): void {
    if (!this.stopper.signal.aborted && !LOST_JOB.test(reasonOf(error))) this.station.connection.complain(error);
  }

  private async process(job: Job<Order, Delivery>, token: string | undefined): Promise<Delivery> {
    const outcome = this.stopper.signal.aborted ? null : await this.attempt(job);
    if (outcome) return { worker: this.station.id, outcome };
    // This fails if the job is no longer this worker's, and then there is nothing to give back.
    await job.moveToWait(token).catch((error: unknown) => this.complain(error));
    throw new WaitingError();
  }

  /** Null if the task is for another worker to do. */
  private async attempt(job: Job<Order, Delivery>): Promise<Outcome | null> {
    const { threads, log } = this.station;
    const order = this.accept(job);
    if (!order) return null;
    const { task } = order;
    const running: Running = {
      progress: { key: job.id!, id: task.id, bytes: 0, page: null },
      stopper: new AbortController(),
    };
    const { signal } = running.stopper;
    const { context, flush } = this.reporterFor(job, running);
    const start = performance.now();
    this.running.add(running);
    try {
      const result = await threads.run(job.id!, task, context, signal);
      log(`finished ${task.id} in ${((performance.now() - start) / 1000).toFixed(1)} s`);
      return { result };
    } catch (error) {
      log(signal.aborted ? `dropped ${task.id}: ${signal.reason}` : `${task.id} failed: ${reasonOf(error)}`);
      // If the folder has gone from this machine, the fault is not the build's.
      if (signal.aborted || !this.accept(job)) return null;
      if (error instanceof VedicError) return { failure: { code: error.code, message: error.message } };
      throw new Error(`${reasonOf(error)} (on the worker ${this.station.name})`, { cause: error });
    } finally {
      await flush();
      this.running.delete(running);
    }
  }

  private accept({ data, progress }: Job<Order, Delivery>): Order | null {
    const order = data?.task && progress ? { ...data, task: resumeAt(data.task, progress as Checkpoint) } : data;
    return this.hooks.admit(order) ? order : null;
  }

  /** Spools are logged in order, and all before the job ends. */
  private reporterFor(job: Job, { progress }: Running): { context: TaskContext; flush(): Promise<unknown> } {
    let reports: Promise<unknown> = Promise.resolve();
    const context: TaskContext = {
      progress: (bytes, page) => {
        this.hooks.count(Math.max(0, bytes - progress.bytes));
        Object.assign(progress, { bytes, page });
      },
      spooled: (number, spool) => {
        const entry: SpoolEntry = { worker: this.station.id, number, spool };
        reports = reports
          .then(() => job.log(JSON.stringify(entry)))
          .then(() => job.updateProgress(checkpointAfter(number, spool)));
        // After one failure no later spool is logged, so the checkpoint never passes a spool that was lost.
        reports.catch((error: unknown) => this.complain(error));
      },
    };
    return { context, flush: () => reports.catch(() => {}) };
  }
}
