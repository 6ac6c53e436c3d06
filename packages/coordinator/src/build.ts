import fs from 'node:fs';
import path from 'node:path';
import { VedicError, WORK_FOLDER, type Manifest, type Recipe } from '@vedic/common';
import { BuildRun, explain, interruption, type Internals, type Request } from './build-run.js';
import { checkOwnership, checkSegments, readManifest, removeOldSegments } from './index-folder.js';
import { describeChanges, listInputs, type Input } from './inputs.js';
import { JobState } from './job-state.js';
import { LocalExecutor } from './local-executor.js';
import { tryLock } from './lock.js';
import { resolveSettings } from './settings.js';
import { sum } from './stages/job.js';
import { filesOfDatabase, resolveStateFile } from './state-file.js';
import type { BuildOptions, BuildReport } from './types.js';
import { leaveWork, removeWork } from './work-folder.js';

/** Leaves out the index and the state, where they lie in a folder of dumps. */
function withoutOwnFiles(inputs: Input[], out: string, stateFile: string | undefined): Input[] {
  const own = [out, ...(stateFile === undefined ? [] : filesOfDatabase(stateFile))]
    .filter((file) => fs.existsSync(file))
    .map((file) => fs.realpathSync(file) + path.sep);
  const isOwn = (file: string): boolean => own.some((prefix) => (fs.realpathSync(file) + path.sep).startsWith(prefix));
  return inputs.filter((input) => !input.optional || !isOwn(input.path));
}

function requestOf(options: BuildOptions, internals: Internals): Request {
  const settings = resolveSettings(options, internals.tuning ?? {});
  const { out } = settings;
  const stateFile = options.state === undefined ? undefined : resolveStateFile(options.state, out);
  const listed = listInputs(options.inputs, out);
  checkOwnership(out, stateFile);
  const inputs = withoutOwnFiles(listed, out, stateFile);
  const recipe: Recipe = { inputs: inputs.map(({ print }) => print), options: settings.options };
  const warnings: string[] = [];
  const warn = (warning: string): void => {
    warnings.push(warning);
    options.onWarning?.(warning);
  };
  return { options, settings, inputs, recipe, work: path.join(out, WORK_FOLDER), stateFile, warnings, warn };
}

/** The published index if it is the one asked for, or what is wrong with its files. Refuses an index of anything else. */
async function findPublished({ options, settings, recipe }: Request): Promise<Manifest | VedicError | null> {
  const manifest = readManifest(settings.out);
  if (!manifest) return null;
  const changes = describeChanges(manifest.recipe, recipe);
  if (changes.length === 0 && manifest.salvaged && !options.salvage)
    changes.push('it was made from damaged input with --salvage, which is now not set');
  if (changes.length > 0) {
    throw new VedicError(
      'OUTPUT_CONFLICT',
      `${settings.out} holds an index of something else: ${changes.join('; ')}. Add --force to replace it, or name another folder.`,
    );
  }
  try {
    await checkSegments(settings.out, manifest, () => {
      if (options.signal?.aborted) throw interruption();
    });
    return manifest;
  } catch (error) {
    if (error instanceof VedicError && ['INDEX_DAMAGED', 'INDEX_TRUNCATED'].includes(error.code)) return error;
    throw error;
  }
}

function upToDate({ warn, warnings }: Request, published: Manifest): BuildReport {
  published.warnings.forEach((warning) => warn(warning));
  const total = sum(Object.values(published.tasks)) - published.tasks.plan;
  return { tasks: { total, reused: total }, warnings, upToDate: true, stageMs: {} };
}

async function buildLocked(
  request: Request,
  threads: LocalExecutor | undefined,
  internals: Internals,
): Promise<BuildReport> {
  const { options, settings, recipe, work, warn } = request;
  const unfinished = JobState.read(work)?.recipe;
  // A rebuild that --force began goes on without it.
  const isResuming = unfinished !== undefined && describeChanges(unfinished, recipe).length === 0;
  const published = options.force || isResuming ? null : await findPublished(request);
  if (published instanceof VedicError) warn(`the index in ${settings.out} is damaged, so it is built again`);
  if (!published || published instanceof VedicError) return new BuildRun(request, threads).run(internals);
  if (unfinished) warn(`${work} holds an unfinished build of something else. Resume that, or delete the folder`);
  else {
    removeOldSegments(settings.out, published);
    removeWork(work);
  }
  return upToDate(request, published);
}

async function whileLocked<T>({ work, settings }: Request, action: () => Promise<T>): Promise<T> {
  const lock = tryLock(work);
  if (!lock) {
    throw new VedicError(
      'OUTPUT_CONFLICT',
      `Another build is running in ${settings.out}. Wait for it or stop it; "vedic status" shows its progress.`,
    );
  }
  try {
    return await action();
  } finally {
    leaveWork(work, lock);
  }
}

/** Builds an index, or resumes the unfinished build in the folder. */
export async function build(options: BuildOptions, internals: Internals = {}): Promise<BuildReport> {
  try {
    const request = requestOf(options, internals);
    const { settings, work } = request;
    // Before the lock, since even taking that writes to the folder.
    if (!options.force && !fs.existsSync(work)) {
      const published = await findPublished(request);
      if (published && !(published instanceof VedicError)) return upToDate(request, published);
    }
    // Threads take a while to start, which taking the lock and opening the state can share.
    const isLocal = options.queue === undefined && !internals.executor;
    const threads = isLocal ? new LocalExecutor(settings.budget.threads) : undefined;
    try {
      return await whileLocked(request, () => buildLocked(request, threads, internals));
    } finally {
      await threads?.close();
    }
  } catch (error) {
    throw explain(error);
  }
}
