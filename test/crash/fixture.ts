import fs from 'node:fs';
import path from 'node:path';
import { WORK_FOLDER } from '@vedic/common';
import { build } from '../../packages/coordinator/src/build.js';
import { tuningFor, writeHistory } from '../../scripts/kill/dumps.js';
import { contentsOf } from '../../scripts/kill/kill-builds.js';
import { inProcess, tempFolder, withIndex } from '../support/build.js';

export function newDump(pages = 6, seed = 1, name = 'history.xml', firstId = 1) {
  const file = path.join(tempFolder(), name);
  writeHistory(file, pages, seed, firstId);
  return file;
}

export function newOut() {
  return path.join(tempFolder(), 'index');
}

/** Builds, or does another `job`, in this thread. `before` hears of each task, and may delay it or throw in its stead; `ran` lists them afterwards. */
export async function run(input, out, { job = build, before = () => {}, tuning = tuningFor(60_000), ...options } = {}) {
  const ran = [];
  const running = [];
  const executor = {
    ...inProcess,
    async run(task, context) {
      const pause = before(task, context);
      if (pause instanceof Promise) await pause;
      ran.push(task);
      running.push(inProcess.run(task, context));
      return running.at(-1);
    },
    close: () => Promise.allSettled(running),
  };
  return { ...(await job({ inputs: input && [input].flat(), out, ...options }, { executor, tuning })), ran };
}

/** Leaves a build unfinished at its first task of this kind. */
export async function stopAt(kind, input, out, options = {}) {
  const controller = new AbortController();
  const before = (task) => task.kind === kind && controller.abort();
  const error = await run(input, out, { ...options, before, signal: controller.signal }).catch((thrown) => thrown);
  if (error.code !== 'INTERRUPTED') throw new Error(`The build did not stop at ${kind}`, { cause: error });
}

/** The files of a build left in peace. */
export async function undisturbed(input, options = {}) {
  const out = newOut();
  await run(input, out, options);
  return contentsOf(out);
}

export function hitsIn(out) {
  return withIndex(out, (index) => index.search('ba be', { count: true }).hits);
}

export function segmentIn(out) {
  return path.join(
    out,
    fs.readdirSync(out).find((name) => name.endsWith('.vedic')),
  );
}

export function jobFolderIn(out) {
  const work = path.join(out, WORK_FOLDER);
  return path.join(
    work,
    fs.readdirSync(work).find((name) => name.startsWith('job-')),
  );
}

export function flipBit(file, at = fs.statSync(file).size >> 1, bit = 0) {
  const bytes = fs.readFileSync(file);
  bytes[at] ^= 1 << bit;
  fs.writeFileSync(file, bytes);
}
