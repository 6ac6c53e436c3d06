import { createRequire } from 'node:module';
import type Sqlite from 'better-sqlite3';

export type Database = Sqlite.Database;
export type Statement = Sqlite.Statement;

/** SQLite is loaded at the first call, by when a build's threads are starting. */
export function connect(file: string, options?: Sqlite.Options): Database {
  return new (createRequire(import.meta.url)('better-sqlite3') as typeof Sqlite)(file, options);
}

/** Such as `SQLITE_BUSY`; empty for an error that is not SQLite's. */
export function sqliteCode(error: unknown): string {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' && code.startsWith('SQLITE_') ? code : '';
}
