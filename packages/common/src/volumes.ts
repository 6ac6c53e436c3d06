// An archiver can split its output into NAME.7z.001, NAME.7z.002 and so on, which are one file cut into pieces.
import fs from 'node:fs';
import { readFully, withFile } from './files.js';

const VOLUME = /^(.*\.(?:7z|zip)\.)(\d{3,})$/i;
const STARTS_ARCHIVE = /^(377abcaf271c|504b0304)/;

function startsArchive(file: string): boolean {
  const head = Buffer.alloc(6);
  withFile(file, (descriptor) => readFully(descriptor, head, 0, head.length, 0));
  return STARTS_ARCHIVE.test(head.toString('hex'));
}

/** The name of a volume, counted from 1, of the archive that `file` is a volume of. Undefined for any other file. */
export function volumeName(file: string, number: number): string | undefined {
  const [, stem] = VOLUME.exec(file) ?? [];
  return stem && stem + String(number).padStart(3, '0');
}

/** The volume that stands for the whole archive, or else the file itself. */
export function firstVolume(file: string): string {
  const first = volumeName(file, 1);
  return first && fs.existsSync(first) && fs.statSync(file).isFile() && !startsArchive(file) ? first : file;
}

/** The file, and if it is a first volume, those that follow it without a gap. */
export function volumesOf(file: string): string[] {
  const volumes = [file];
  if (volumeName(file, 1) !== file) return volumes;
  for (let next; fs.existsSync((next = volumeName(file, volumes.length + 1)!)) && !startsArchive(next);)
    volumes.push(next);
  return volumes;
}
