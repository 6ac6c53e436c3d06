import fs from 'node:fs';
import path from 'node:path';
import { explainSystemError, noIndex, VedicError, WORK_FOLDER, type Manifest } from '@vedic/common';
import { filesOf, readManifest } from './index-folder.js';
import { JobState } from './job-state.js';
import { isLocked } from './lock.js';
import { STAGES } from './progress.js';
import type { BuildStatus } from './types.js';

/** The manifest of an index that opens, or why there is none. */
function openIndex(folder: string): Manifest | VedicError {
  try {
    const manifest = readManifest(folder);
    if (manifest) for (const file of filesOf(folder, manifest)) file.close();
    return manifest ?? noIndex(folder);
  } catch (error) {
    if (error instanceof VedicError) return error;
    throw error;
  }
}

function readStatus(folder: string): BuildStatus {
  const work = path.join(folder, WORK_FOLDER);
  const hasWork = fs.existsSync(work);
  // Asked before and after, or a build that starts or ends meanwhile would seem to have stopped.
  const wasRunning = isLocked(work);
  const job = JobState.read(work);
  const isRunning = wasRunning || isLocked(work);
  const index = openIndex(folder);
  const searchable = !(index instanceof VedicError);
  if (job || isRunning || (!searchable && hasWork)) {
    const stages = STAGES.flatMap((name) => job?.stages.filter(({ stage }) => stage === name) ?? []);
    return {
      job: job?.job ?? 'build',
      state: isRunning ? 'running' : 'stopped',
      searchable,
      inputs: job?.inputs ?? [],
      stages: isRunning ? stages : stages.map((stage) => ({ ...stage, running: 0 })),
      failures: job?.failures ?? [],
      workers: isRunning ? (job?.workers ?? []) : [],
    };
  }
  if (index instanceof VedicError) throw index;
  return {
    job: 'build',
    state: 'finished',
    searchable,
    inputs: [...(index.recipe.wiki ? [index.recipe.wiki.url] : []), ...index.recipe.inputs.map(({ name }) => name)],
    stages: STAGES.filter((stage) => stage in index.tasks).map((stage) => ({
      stage,
      total: index.tasks[stage],
      done: index.tasks[stage],
      running: 0,
    })),
    failures: [],
    workers: [],
  };
}

export function status(folder: string): BuildStatus {
  try {
    return readStatus(folder);
  } catch (error) {
    throw explainSystemError(error);
  }
}
