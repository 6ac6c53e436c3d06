// What a fetch keeps in its folder, so that a later run asks for nothing twice.
import fs from 'node:fs';
import path from 'node:path';
import { PendingFile } from '@vedic/common';

/** Null if it is missing or unreadable: whatever is lost can be fetched again. */
export function readNote<T>(file: string): T | null {
  try {
    return JSON.parse(fs.readFileSync(file, 'utf8')) as T;
  } catch {
    return null;
  }
}

export function writeNote(file: string, note: unknown): void {
  const pending = new PendingFile(path.dirname(file));
  try {
    pending.write(Buffer.from(JSON.stringify(note)));
    pending.commit(file);
  } finally {
    pending.discard();
  }
}

export function sizeOf(file: string): number {
  return fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}

/** Writes the bytes at a position, ends the file there, and syncs it. Returns its new size. */
export function writeTail(file: string, position: number, bytes: Buffer): number {
  const descriptor = fs.openSync(file, 'a');
  try {
    fs.ftruncateSync(descriptor, position);
    fs.writeFileSync(descriptor, bytes);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  return position + bytes.length;
}
