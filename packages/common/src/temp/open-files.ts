// Opening a file costs as much as reading a frame of it, so a task keeps the files that it read last open.
import fs from 'node:fs';
import { explainSystemError } from '../errors.js';
import { withFile } from '../files.js';

/** So few that a merge of any width stays within the system's limit. */
const MAX_OPEN_FILES = 16;

/** By name. Null outside `keepingFilesOpen`. */
let descriptors: Map<string, number> | null = null;

/** `work` must be synchronous. */
export function keepingFilesOpen<T>(work: () => T): T {
  if (descriptors) return work();
  const open = (descriptors = new Map<string, number>());
  try {
    return work();
  } finally {
    descriptors = null;
    for (const descriptor of open.values()) fs.closeSync(descriptor);
  }
}

/** As `withFile`. `use` must not ask for another file. */
export function withOpenFile<T>(file: string, use: (descriptor: number) => T): T {
  if (!descriptors) return withFile(file, use);
  try {
    if (!descriptors.has(file)) {
      if (descriptors.size === MAX_OPEN_FILES) {
        const [[oldest, descriptor]] = descriptors;
        descriptors.delete(oldest);
        fs.closeSync(descriptor);
      }
      descriptors.set(file, fs.openSync(file, 'r'));
    }
    return use(descriptors.get(file)!);
  } catch (error) {
    throw explainSystemError(error, file);
  }
}
