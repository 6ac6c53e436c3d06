import { Queue } from 'bullmq';
import { VedicError, type Output, type ResultOf, type Task, type TaskContext } from '@vedic/common';
import type { Connection } from './connection.js';
import { PacedEvents } from './paced.js';
import { BLOCK_MS, checkpointAfter, resumeAt, type Delivery, type Order, type SpoolEntry } from './protocol.js';

const KEPT_EVENTS = 2000;

/** A task that has been sent to the queue and is not finished. */
interface Errand {
  key: string;
  order: Order;
  context: TaskContext;
  resolve(result: ResultOf<Task>): void;
  reject(error: Error): void;
  /** Lines of its job's log that have been read. */
  logLines: number;
  /** Its job was left by an earlier run, so an old failure of it does not count against this run. */
  isAdopted: boolean;
  /** Its steps run one after another. */
  turn: Promise<void>;
  steps: number;
}

export interface DispatchHooks {
  isPresent(output: Output): Promise<boolean>;
  /** A worker reported an output that is not there. */
  onMissing(worker: string): void;
}

/**
 * The coordinator's end of a build's queue. A job is named by its task's key and stays in Redis until it is collected,
 * so a restarted coordinator finds it. Events only say when to look; `sweep` makes up for any that are lost.
 */
export class Dispatcher {
  private readonly queue: Queue<Order, Delivery>;
  private readonly events: PacedEvents;
  private readonly errands = new Map<string, Errand>();
  private isSweeping = false;
  private isClosed = false;

  constructor(
    build: string,
    private readonly connection: Connection,
    private readonly hooks: DispatchHooks,
  ) {
    const options = connection.queueOptions;
    this.queue = new Queue(build, { ...options, streams: { events: { maxLen: KEPT_EVENTS } } });
    this.events = new PacedEvents(build, { ...options, lastEventId: '0', blockingTimeout: BLOCK_MS });
    this.queue.on('error', (error) => this.complain(error));
    this.events.on('error', (error) => this.complain(error));
    for (const event of ['completed', 'failed', 'progress'] as const)
      this.events.on(event, ({ jobId }: { jobId: string }) => this.look(jobId));
  }

  run(key: string, order: Order, context: TaskContext): Promise<ResultOf<Task>> {
    return new Promise((resolve, reject) => {
      const turn = Promise.resolve();
      const errand: Errand = { key, order, context, resolve, reject, logLines: 0, isAdopted: false, turn, steps: 0 };
      this.errands.set(key, errand);
      this.look(key);
    });
  }

  progress(key: string, bytes: number, page: string | null): void {
    this.errands.get(key)?.context.progress(bytes, page);
  }

  /** Collects the jobs whose end event was missed, and sends again those that Redis has lost. */
  async sweep(): Promise<void> {
    const keys = [...this.errands.values()].filter(({ steps }) => steps === 0).map(({ key }) => key);
    if (this.isSweeping || keys.length === 0 || !this.connection.isUp || this.connection.backoff.isPausing) return;
    this.isSweeping = true;
    try {
      const known = await this.connection.redis.exists(keys.map((key) => this.queue.toKey(key)));
      const due = known < keys.length ? keys : await this.queue.getRanges(['completed', 'failed'], 0, -1);
      for (const key of due) if (this.errands.get(key)?.steps === 0) this.look(key);
    } catch (error) {
      this.complain(error);
    } finally {
      this.isSweeping = false;
    }
  }

  /** Removes the queue from Redis. Tasks that are still out never settle. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.errands.clear();
    const removal = this.connection.isUp && this.queue.obliterate({ force: true });
    await Promise.allSettled([this.events.close(), Promise.resolve(removal).finally(() => this.queue.close())]);
  }

  private look(key: string): void {
    const errand = this.errands.get(key);
    if (!errand) return;
    errand.steps++;
    errand.turn = errand.turn
      .then(() => (this.errands.get(key) === errand ? this.advance(errand) : undefined))
      .catch((error: unknown) => this.complain(error))
      .finally(() => errand.steps--);
  }

  /** Does whatever the state of its job calls for. */
  private async advance(errand: Errand): Promise<void> {
    const job = await this.queue.getJob(errand.key);
    if (!job) return this.send(errand);
    errand.isAdopted = job.data.run !== errand.order.run;
    if (job.progress) await this.readSpools(errand);
    if (!job.finishedOn) return;

    const { worker, outcome } = job.returnvalue ?? {};
    const result = outcome && 'result' in outcome ? outcome.result : undefined;
    const isGood = result !== undefined && 'output' in result && (await this.check(errand, worker, result.output));
    await this.queue.remove(errand.key);
    if (!isGood && (result || errand.isAdopted)) return this.send(errand);
    this.errands.delete(errand.key);
    if (result) errand.resolve(result);
    else if (outcome && 'failure' in outcome)
      errand.reject(new VedicError(outcome.failure.code, outcome.failure.message));
    else errand.reject(new Error(job.failedReason));
  }

  private async send(errand: Errand): Promise<void> {
    errand.logLines = 0;
    if (!this.isClosed) await this.queue.add(errand.order.task.kind, errand.order, { jobId: errand.key });
  }

  private async readSpools(errand: Errand): Promise<void> {
    const { logs } = await this.queue.getJobLogs(errand.key, errand.logLines, -1);
    for (const line of logs) {
      errand.logLines++;
      const { worker, number, spool } = JSON.parse(line) as SpoolEntry;
      const { task } = errand.order;
      const isNext = task.kind === 'extract' && number === task.firstSpool;
      if (!isNext || !(await this.check(errand, worker, spool.output))) continue;
      errand.order = { ...errand.order, task: resumeAt(task, checkpointAfter(number, spool)) };
      errand.context.spooled(number, spool);
    }
  }

  private async check(errand: Errand, worker: string, output: Output): Promise<boolean> {
    const isPresent = await this.hooks.isPresent(output);
    if (!isPresent && !errand.isAdopted && !this.isClosed) this.hooks.onMissing(worker);
    return isPresent;
  }

  private complain(error: unknown): void {
    if (!this.isClosed) this.connection.complain(error);
  }
}
