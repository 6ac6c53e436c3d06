import path from 'node:path';
import { explainSystemError, makeFolder, VedicError, type Recipe } from '@vedic/common';
import type { Executor } from './executor.js';
import { checkOwnership, publish, removeOldSegments } from './index-folder.js';
import { describeChanges, type Input } from './inputs.js';
import { JobState } from './job-state.js';
import type { LocalExecutor } from './local-executor.js';
import { ProgressTracker } from './progress.js';
import { Scheduler } from './scheduler.js';
import type { Settings, Tuning } from './settings.js';
import { sqliteCode } from './sqlite.js';
import { runPipeline } from './stages/pipeline.js';
import { FIRST_RANGE_PLAN, RANGE_PLAN, type RangePlan } from './stages/ranges.js';
import type { BuildOptions, BuildReport } from './types.js';
import { newJobName, removeOtherJobs, removePending, removeWork } from './work-folder.js';

const REPORT_MS = 200;

/** Not part of the public API. */
export interface Internals {
  tuning?: Tuning;
  executor?: Executor;
  /** How long a silent worker keeps its task. */
  leaseMs?: number;
}

/** A call of `build`, checked and resolved. */
export interface Request {
  options: BuildOptions;
  settings: Settings;
  inputs: Input[];
  recipe: Recipe;
  work: string;
  /** Where `--state` puts the state. */
  stateFile: string | undefined;
  warnings: string[];
  warn(warning: string): void;
}

export function interruption(): VedicError {
  return new VedicError('INTERRUPTED', 'The build was stopped. Run the same command again to resume it.');
}

export function explain(error: unknown): unknown {
  const code = sqliteCode(error);
  if (!code) return explainSystemError(error);
  const cause = code === 'SQLITE_FULL' ? 'the disk is full' : (error as Error).message;
  return new VedicError(
    'IO',
    `Cannot keep the job state: ${cause}. Check the disk's space and permissions, and run the same command again.`,
  );
}

/** The disk that failed a build may fail the tidying too, and the first error is the one to show. */
function ifPossible(action: () => void): void {
  try {
    action();
  } catch {
    // The next run tidies up.
  }
}

/** One run of a job, from its first task to publishing. The caller holds the folder's lock. */
export class BuildRun {
  private folder: string | undefined;

  constructor(
    private readonly request: Request,
    /** Of a build on this machine. */
    private readonly threads: LocalExecutor | undefined,
  ) {}

  async run(internals: Internals): Promise<BuildReport> {
    const { options, work, stateFile, warn } = this.request;
    const executor = internals.executor ?? (await this.openExecutor(internals));
    let state: JobState | undefined;
    try {
      let report: BuildReport;
      try {
        state = JobState.open(work, stateFile, warn);
        report = await this.runJob(state, executor);
      } catch (error) {
        await executor.close();
        throw error;
      }
      // Idle threads may wind down while their files go, but remote workers must have let go of them first.
      const closing = executor.close();
      try {
        if (options.queue !== undefined) await closing;
        state.remove();
        removeWork(work);
      } finally {
        await closing;
      }
      return report;
    } catch (error) {
      // First, since it may free the room that recording the failure takes.
      ifPossible(() => this.removeHalfWritten());
      const isInterrupted = error instanceof VedicError && error.code === 'INTERRUPTED';
      if (!isInterrupted) ifPossible(() => state?.setFact('failure', (explain(error) as Error).message));
      state?.close();
      throw error;
    }
  }

  private async openExecutor({ leaseMs }: Internals): Promise<Executor> {
    const { options, settings, warn } = this.request;
    if (!this.threads) return (await import('./queue/open.js')).openQueue(options.queue!, warn, leaseMs);
    if (settings.budget.warning) warn(settings.budget.warning);
    return this.threads;
  }

  private removeHalfWritten(): void {
    // Workers may still be writing for another run of this job.
    if (this.folder !== undefined && this.request.options.queue === undefined) removePending(this.folder);
  }

  /** Returns the job's folder, cleared of what dead tasks and other jobs left. */
  private prepare(state: JobState, rangePlan: RangePlan): string {
    const { recipe, inputs, work, warn } = this.request;
    const job = state.fact('job') ?? newJobName();
    // Cleared before the state is written, which a full disk would refuse.
    this.folder = path.join(work, job);
    removeOtherJobs(work, job);
    makeFolder(this.folder);
    this.removeHalfWritten();

    const before = state.fact('recipe');
    const changes = before ? describeChanges(before, recipe) : [];
    if (changes.length > 0)
      warn(`since this build began, ${changes.join('; ')}. Only work that still applies is reused`);
    state.startRun({
      job,
      work,
      recipe,
      rangePlan,
      inputs: inputs.map(({ label }) => label),
      workers: [],
      failure: null,
    });
    return this.folder;
  }

  private async runJob(state: JobState, executor: Executor): Promise<BuildReport> {
    const { options, settings, inputs, recipe, stateFile, warnings, warn } = this.request;
    const progress = new ProgressTracker(options.onProgress, () => executor.workers());
    const rangePlan = state.fact('job') ? (state.fact('rangePlan') ?? FIRST_RANGE_PLAN) : RANGE_PLAN;
    const scheduler = new Scheduler(this.prepare(state, rangePlan), state, executor, progress);
    let stop: (error: unknown) => void = () => {};
    const stopped = new Promise<never>((_, reject) => (stop = reject));
    const interrupt = (): void => stop(interruption());
    options.signal?.addEventListener('abort', interrupt);
    if (options.signal?.aborted) interrupt();
    const timer = setInterval(() => {
      try {
        progress.report();
        if (options.queue !== undefined) state.setFact('workers', executor.workers());
      } catch (error) {
        stop(error);
      }
    }, REPORT_MS);
    try {
      const pipeline = runPipeline(
        { settings, scheduler, progress, rangePlan },
        { inputs, recipe, salvage: options.salvage ?? false, warn },
      );
      const { file, manifest } = await Promise.race([stopped, pipeline]);
      // Days may have passed since the first look.
      checkOwnership(settings.out, stateFile);
      publish(settings.out, scheduler.folder, file, manifest);
      removeOldSegments(settings.out, manifest);
      progress.enter(null);
      return { tasks: scheduler.tasks, warnings, upToDate: false, stageMs: progress.stageMs };
    } finally {
      clearInterval(timer);
      options.signal?.removeEventListener('abort', interrupt);
      scheduler.stop();
    }
  }
}
