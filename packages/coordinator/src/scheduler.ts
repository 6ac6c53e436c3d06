import fs from 'node:fs';
import path from 'node:path';
import PQueue from 'p-queue';
import {
  isIntact,
  sha256,
  VedicError,
  type ExtractTask,
  type Output,
  type ResultOf,
  type Spool,
  type Task,
  type TaskContext,
} from '@vedic/common';
import type { Executor } from './executor.js';
import { hasChanged, isPipe, type Input } from './inputs.js';
import type { JobState } from './job-state.js';
import type { Meter, ProgressTracker } from './progress.js';
import { Recorder } from './recorder.js';
import type { Stage } from './types.js';

const MAX_TRIES = 3;
const MAX_WAITING = 512;
/** Outputs of an earlier attempt that are read at once. */
const CHECKS = 2;
/** Where a task runs and what it may use, which has no bearing on its result. */
const INCIDENTAL = new Set(['folder', 'path', 'blockBytes', 'maxRevisionBytes']);

export interface TaskInfo {
  /** Bytes of input, for progress; null if that is not known. */
  weight: number | null;
  /** The dump that the task reads, if it reads one. */
  input?: Input;
  /** The dumps that its pages came from, for an error message. */
  origin?: string;
  /** It must have the machine's memory to itself. */
  isLarge?: boolean;
  /** For a task that reads a dump: the limit on a revision that it gets, as a large task, if its own proves too low. */
  higherLimit?: number;
}

function keyOf(task: Task, input: Input | undefined): string {
  const source = input && (isPipe(input) ? crypto.randomUUID() : input.print);
  const essence = Object.entries(task).filter(([name]) => !INCIDENTAL.has(name));
  // Tokens follow the Unicode version, which an upgrade of Node.js between two attempts may change.
  return sha256(JSON.stringify([essence, source, process.versions.unicode])).toString('hex', 0, 16);
}

/** A higher limit may get past a refusal, so such a result is never reused. */
function isFinal(result: ResultOf<Task>): boolean {
  return !('refusal' in result && result.refusal);
}

/** What was read from a file that is still downloading would be of no one file. */
function checkUnchanged(input: Input | undefined): void {
  if (!input || !hasChanged(input)) return;
  throw new VedicError(
    'BAD_INPUT',
    `${input.label} changed while it was being read. Run the same command again once it is whole.`,
  );
}

/** Runs each task unless an earlier attempt did and its output is intact, and records what is done. */
export class Scheduler {
  readonly tasks = { total: 0, reused: 0 };
  /** Tasks by stage. The job state hears of each only when its turn comes. */
  readonly planned: Partial<Record<Stage, number>> = {};
  private readonly queue: PQueue;
  private readonly checks = new PQueue({ concurrency: CHECKS });
  private readonly stopping = new AbortController();
  readonly recorder: Recorder;

  constructor(
    readonly folder: string,
    private readonly state: JobState,
    private readonly executor: Executor,
    private readonly progress: ProgressTracker,
  ) {
    this.queue = new PQueue({ concurrency: executor.concurrency });
    this.recorder = new Recorder(executor.syncsOutputs ? null : folder);
    executor.start?.(folder, () => (this.queue.concurrency = executor.concurrency));
  }

  run<T extends Task>(task: T, info: TaskInfo): Promise<ResultOf<T>> {
    const { stage, meterFor } = this.expect(1, info.weight);
    return this.queue.add(() => this.runNow(task, info, stage, meterFor(info.weight)));
  }

  /** Runs tasks of this weight in all. Each is described only when its turn is near, and `take` gets each result as it comes. */
  runMany<T extends Task>(
    count: number,
    weight: number,
    describe: (number: number) => [T, TaskInfo],
    take: (result: ResultOf<T>, number: number) => void | Promise<void>,
  ): Promise<void> {
    const { stage, meterFor } = this.expect(count, weight);
    return new Promise((resolve, reject) => {
      let left = count;
      const start = async (number: number): Promise<void> => {
        const [task, info] = describe(number);
        await take(await this.queue.add(() => this.runNow(task, info, stage, meterFor(info.weight))), number);
        if (--left === 0) resolve();
      };
      const startAll = async (): Promise<void> => {
        for (let number = 0; number < count && !this.isStopped; number++) {
          while (this.queue.size >= MAX_WAITING) await this.queue.onSizeLessThan(MAX_WAITING / 2);
          start(number).catch(reject);
        }
      };
      if (count === 0) resolve();
      startAll().catch(reject);
    });
  }

  /** Runs a task that reads a whole input, from the last spool that was recorded, and hands over each spool in order. */
  async runStream(task: ExtractTask, info: TaskInfo, onSpool: (spool: Spool) => void): Promise<void> {
    const key = keyOf(task, info.input);
    const { stage, meterFor } = this.expect(1, info.weight);
    const meter = meterFor(info.weight);
    this.state.plan(key, task.id, stage);
    let count = 0;
    let start: number | null = 0;
    const accept = (spool: Spool, isReused: boolean): void => {
      count++;
      start = spool.stop;
      this.count(1, isReused);
      onSpool(spool);
    };
    const record = (number: number, spool: Spool): void => {
      if (number !== count) return;
      if (isFinal(spool)) this.state.addSpool(key, number, spool);
      accept(spool, false);
    };
    // A spool has no start if there is no dump to be found, and is then the last.
    const follows = (spool: Spool): boolean => (spool.start ?? start) === start;
    while (start !== null) {
      const spool = this.state.spool(key, count);
      if (!spool || !follows(spool) || !(await this.survives(spool.output))) break;
      accept(spool, true);
    }
    const isReused = start === null;
    while (start !== null && !this.isStopped) {
      const rest = (): ExtractTask => ({ ...task, start, firstSpool: count });
      const last = (await this.queue.add(() => this.tryTask(key, rest, info, meter, record))) as Spool;
      if (!isFinal(last) && info.higherLimit) {
        task = { ...task, maxRevisionBytes: info.higherLimit };
        info = { ...info, isLarge: true, higherLimit: undefined };
      }
      // If word of a spool was lost on the way, the next round starts from there.
      else if (follows(last)) {
        await this.recorder.add(last, () => record(count, last));
        await this.recorder.drain();
      }
    }
    this.stopping.signal.throwIfAborted();
    this.state.mark(key, 'done');
    meter.finish(isReused);
  }

  /** Starts no more tasks, and waits until those that have ended are recorded. The others never settle. */
  async stop(): Promise<void> {
    this.stopping.abort();
    this.queue.clear();
    this.checks.clear();
    await this.recorder.drain().catch(() => {});
  }

  /** Ends when the job does, for work that is no task. */
  get signal(): AbortSignal {
    return this.stopping.signal;
  }

  private get isStopped(): boolean {
    return this.stopping.signal.aborted;
  }

  private expect(tasks: number, weight: number | null): { stage: Stage; meterFor(weight: number | null): Meter } {
    const { stage } = this.progress;
    this.planned[stage] = (this.planned[stage] ?? 0) + tasks;
    return { stage, meterFor: this.progress.expect(tasks, weight) };
  }

  private async runNow<T extends Task>(task: T, info: TaskInfo, stage: Stage, meter: Meter): Promise<ResultOf<T>> {
    this.stopping.signal.throwIfAborted();
    const key = keyOf(task, info.input);
    let result = this.state.plan(key, task.id, stage) as ResultOf<T> | undefined;
    const isReused = result !== undefined && (!('output' in result) || (await this.survives(result.output)));
    // Looking at an input is no work worth reporting.
    this.count(task.kind === 'inspect' ? 0 : 1, isReused);
    if (result && isReused) this.state.mark(key, 'done');
    else {
      result = await this.tryTask(key, () => task, info, meter);
      if (!isFinal(result) && info.higherLimit) {
        const larger = { ...task, maxRevisionBytes: info.higherLimit };
        result = await this.tryTask(key, () => larger, { ...info, isLarge: true }, meter);
      }
      if (isFinal(result)) await this.recorder.add(result, () => this.state.finish(key, result));
      this.stopping.signal.throwIfAborted();
    }
    meter.finish(isReused);
    return result;
  }

  private count(tasks: number, isReused: boolean): void {
    this.tasks.total += tasks;
    if (isReused) this.tasks.reused += tasks;
  }

  private async survives(output: Output): Promise<boolean> {
    const { signal } = this.stopping;
    const isSound = await this.checks.add(() => isIntact(this.folder, output, signal));
    signal.throwIfAborted();
    if (!isSound) fs.rmSync(path.join(this.folder, output.file), { force: true });
    return isSound;
  }

  private tryTask<T extends Task>(
    key: string,
    describe: () => T,
    info: TaskInfo,
    meter: Meter,
    onSpool?: TaskContext['spooled'],
  ): Promise<ResultOf<T>> {
    const tries = info.input && isPipe(info.input) ? 1 : MAX_TRIES;
    return new Promise((resolve, reject) => {
      let page: string | null = null;
      const context: TaskContext = {
        progress: (bytes, title) => {
          meter.advance(bytes);
          page = title ?? page;
        },
        spooled: (number, spool) => {
          try {
            if (this.isStopped) return;
            checkUnchanged(info.input);
            onSpool?.(number, spool);
          } catch (error) {
            reject(error);
          }
        },
      };
      const tryAll = async (): Promise<void> => {
        for (let tried = 1; !this.isStopped; tried++) {
          const task = describe();
          this.state.mark(key, 'running');
          try {
            const result = await this.executor.run(task, context, { key, input: info.input, isLarge: info.isLarge });
            if (this.isStopped) return;
            checkUnchanged(info.input);
            return resolve(result);
          } catch (error) {
            if (this.isStopped) return;
            // If the input changed, whatever else went wrong only follows from that.
            checkUnchanged(info.input);
            const reason = error instanceof Error ? error.message : String(error);
            this.state.fail(key, reason);
            if (error instanceof VedicError) throw error;
            if (tried === tries) throw deathNotice(task, info, page, tries, reason);
          }
        }
      };
      tryAll().catch(reject);
    });
  }
}

function deathNotice(task: Task, info: TaskInfo, page: string | null, tries: number, reason: string): VedicError {
  const file = info.input?.label ?? info.origin;
  const place = `${file ? ` on ${file}` : ''}${page === null ? '' : `, at page "${page}"`}`;
  return new VedicError(
    'BUILD_FAILED',
    `The task ${task.id} died ${tries === 1 ? 'once' : `${tries} times`}${place}: ${reason}. ` +
      'Finished work is kept. If memory ran out, run the same command with fewer --threads; otherwise please report this.',
  );
}
