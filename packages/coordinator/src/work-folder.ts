// The folder of an unfinished build, inside the index folder. Only names that vedic made are ever removed.
import fs from 'node:fs';
import path from 'node:path';
import { PENDING_SUFFIX } from '@vedic/common';
import { LOCK_FILE, type Lock } from './lock.js';
import { STATE_NAMES } from './state-file.js';

const JOB_NAME = /^job-[0-9a-f-]{36}$/;

/** Holds what has been fetched from a live wiki. */
export const WIKI_FOLDER = 'wiki';

export function newJobName(): string {
  return `job-${crypto.randomUUID()}`;
}

function removeIn(folder: string, isLeftover: (name: string) => boolean): void {
  for (const name of fs.readdirSync(folder).filter(isLeftover))
    fs.rmSync(path.join(folder, name), { recursive: true, force: true, maxRetries: 3 });
}

export function removeOtherJobs(work: string, job: string | null): void {
  removeIn(work, (name) => JOB_NAME.test(name) && name !== job);
}

/** Freeing hundreds of megabytes takes the system a while, so the files of a job that is done go side by side. */
export async function removeJob(folder: string): Promise<void> {
  await Promise.allSettled(fs.readdirSync(folder).map((name) => fs.promises.unlink(path.join(folder, name))));
}

/** Removes what tasks that died or were stopped had half written. */
export function removePending(folder: string): void {
  removeIn(folder, (name) => name.endsWith(PENDING_SUFFIX));
}

/** Empties the work folder but for its lock. */
export function removeWork(work: string): void {
  removeIn(work, (name) => STATE_NAMES.includes(name) || name === WIKI_FOLDER);
  removeOtherJobs(work, null);
  removePending(work);
}

/** Releases the lock. A folder that holds nothing else goes with it. */
export function leaveWork(work: string, lock: Lock): void {
  try {
    if (fs.readdirSync(work).length > 1) return;
    // Windows cannot remove an open file.
    if (process.platform === 'win32') lock.release();
    fs.rmSync(path.join(work, LOCK_FILE), { force: true });
    lock.release();
    fs.rmdirSync(work);
  } catch {
    // The next build has moved in already, or the user removed the folder. Neither changes how this build ended.
  } finally {
    lock.release();
  }
}
