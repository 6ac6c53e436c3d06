// Whatever comes from Redis is untrusted. These checks return the reason to refuse it, or null.
import fs from 'node:fs';
import path from 'node:path';
import { explainSystemError, manifestHash, VedicError } from '@vedic/common';
import { readManifest } from '../index-folder.js';
import { listInputs } from '../inputs.js';
import { isRemote, reasonOf, RELEASE, TOKEN_NAME, type Announcement, type Order } from './protocol.js';

const PLAIN_NAME = /^\w[\w.-]*$/;
export const NOT_SHARED = 'Mount the same folder at the same path on every machine';

class Refusal extends Error {}

function refusalOf(check: () => void): string | null {
  try {
    check();
    return null;
  } catch (thrown) {
    const error = explainSystemError(thrown);
    const isExpected = error instanceof Refusal || error instanceof VedicError;
    return isExpected ? error.message.replace(/\.$/, '') : `its request is malformed (${reasonOf(error)})`;
  }
}

/** Resolves the links in as much of a path as exists. */
function resolveLinks(file: string): string {
  const parent = path.dirname(file);
  if (fs.existsSync(file) || parent === file) return fs.realpathSync.native(file);
  return path.join(resolveLinks(parent), path.basename(file));
}

function checkRelease(release: string): void {
  if (release === RELEASE) return;
  throw new Refusal(
    `the build runs ${release} and the worker ${RELEASE}. Install the same vedic and Node.js on every machine`,
  );
}

/** Tasks name every temporary file in a field called `file`. */
function collectFiles(value: unknown, files: Set<unknown>): Set<unknown> {
  if (typeof value !== 'object' || value === null) return files;
  if ('file' in value) files.add(value.file);
  for (const inner of Object.values(value)) collectFiles(inner, files);
  return files;
}

/** The folders that a worker was started for. */
export class Roots {
  readonly folders: string[];

  constructor(folders: string[] | undefined) {
    this.folders = (folders?.length ? folders : ['.']).map((folder) => {
      if (fs.existsSync(folder) && fs.statSync(folder).isDirectory()) return fs.realpathSync.native(folder);
      throw new VedicError('USAGE', `--root must be a folder, and there is none at "${folder}".`, {
        parameter: 'roots',
      });
    });
  }

  vetBuild({ release, folder, token }: Announcement): string | null {
    return refusalOf(() => {
      checkRelease(release);
      this.checkPath(folder);
      if (!TOKEN_NAME.test(token) || !fs.existsSync(path.join(folder, token)))
        throw new Refusal(`the worker does not share ${folder} with the coordinator. ${NOT_SHARED}`);
      fs.accessSync(folder, fs.constants.W_OK);
    });
  }

  vetOrder(order: Order, folder: string): string | null {
    return refusalOf(() => {
      const { release, task } = order;
      checkRelease(release);
      if (!isRemote(task)) throw new Refusal('a task is of a kind that workers do not run');
      if (task.folder !== folder) throw new Refusal("a task names another folder than its build's");
      // Outputs are named after these.
      const isNamed = PLAIN_NAME.test(task.id) && (task.kind !== 'extract' || Number.isSafeInteger(task.firstSpool));
      if (typeof task.id !== 'string' || !isNamed) throw new Refusal('a task has a name that is unfit for a file');
      if (task.kind === 'extract') this.checkDump(task.path, order.print);
      if (task.kind === 'compare' || task.kind === 'restore' || task.kind === 'bury') this.checkIndex(task, folder);
      for (const file of collectFiles(task, new Set())) {
        if (typeof file !== 'string' || !PLAIN_NAME.test(file))
          throw new Refusal(`a task names a file outside ${folder}`);
        const stats = fs.lstatSync(path.join(folder, file), { throwIfNoEntry: false });
        if (!stats) throw new Refusal(`the worker does not see ${path.join(folder, file)}. ${NOT_SHARED}`);
        if (!stats.isFile()) throw new Refusal(`${path.join(folder, file)} is not a plain file`);
      }
    });
  }

  private checkPath(file: string): void {
    // With ".." after a link, the system and `path.join` would reach different files.
    if (path.resolve(file) !== file) throw new Refusal(`${file} is not a plain absolute path`);
    const real = resolveLinks(file);
    if (this.folders.some((root) => real === root || real.startsWith(path.join(root, path.sep)))) return;
    throw new Refusal(`${file} is outside the worker's folders (${this.folders.join(', ')}). Add one with --root`);
  }

  private checkIndex({ path: index, held }: { path: string; held: string }, folder: string): void {
    if (index !== path.resolve(folder, '../..'))
      throw new Refusal('a task reads another index than the one being updated');
    this.checkPath(index);
    // A network file system may go on showing an earlier manifest for a while.
    const manifest = readManifest(index);
    if (!manifest || manifestHash(manifest) !== held)
      throw new Refusal(`the worker does not see the index in ${index} as the coordinator does. ${NOT_SHARED}`);
  }

  private checkDump(file: string, expected: Order['print']): void {
    this.checkPath(file);
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile())
      throw new Refusal(`the worker does not see the dump ${file}. ${NOT_SHARED}`);
    const [{ print }] = listInputs([file], '');
    if (print.bytes !== expected?.bytes || print.sample !== expected?.sample)
      throw new Refusal(`${file} is not the file that the coordinator saw when the build began. ${NOT_SHARED}`);
  }
}
