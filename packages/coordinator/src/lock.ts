import fs from 'node:fs';
import path from 'node:path';
import { makeFolder } from '@vedic/common';
import { connect, sqliteCode, type Database } from './sqlite.js';

export const LOCK_FILE = 'lock';
const MAX_TRIES = 8;

export interface Lock {
  release(): void;
}

function inodeOf(file: string): bigint | undefined {
  return fs.statSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
}

function isBusy(error: unknown): boolean {
  return sqliteCode(error) === 'SQLITE_BUSY';
}

/** Opens the file only if it is new or damaged, since closing it would end a lock that this process has on it. */
function makeEmpty(file: string): void {
  makeFolder(path.dirname(file));
  if (fs.statSync(file, { throwIfNoEntry: false })?.size !== 0) fs.writeFileSync(file, '');
  // SQLite would quietly open it for reading alone.
  fs.accessSync(file, fs.constants.W_OK);
}

/**
 * Takes the work folder for this process, or returns null if a live build has it. The lock is the system's own, held
 * through SQLite on an empty file, so it ends with its process however that dies.
 */
export function tryLock(work: string): Lock | null {
  const file = path.join(work, LOCK_FILE);
  // A build that is just finishing may remove the file or the folder between any two of these steps.
  for (let tries = 1; tries <= MAX_TRIES; tries++) {
    let database: Database | undefined;
    try {
      makeEmpty(file);
      const inode = inodeOf(file);
      // The wait outlasts a passing look by "vedic status".
      const held = (database = connect(file, { timeout: 250, fileMustExist: true }));
      held.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
      if (inode !== undefined && inodeOf(file) === inode) return { release: () => held.close() };
      held.close();
    } catch (error) {
      database?.close();
      if (isBusy(error)) break;
      if (tries === MAX_TRIES) throw error;
    }
  }
  return null;
}

export function isLocked(work: string): boolean {
  let database: Database | undefined;
  try {
    database = connect(path.join(work, LOCK_FILE), { readonly: true, timeout: 0 });
    database.pragma('schema_version');
    return false;
  } catch (error) {
    return isBusy(error);
  } finally {
    database?.close();
  }
}
