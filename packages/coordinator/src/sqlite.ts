import { createRequire } from 'node:module';
import { missingNativeModule } from '@vedic/common';
import type Sqlite from 'better-sqlite3';

export type Database = Sqlite.Database;
export type Statement = Sqlite.Statement;

/** Version 13 brings its binaries along, but needs Node.js 22. Version 12 fetches or compiles one when it is installed. */
const MODULE = parseInt(process.versions.node) >= 22 ? 'better-sqlite3-13' : 'better-sqlite3';

let loaded: typeof Sqlite | undefined;

function load(): typeof Sqlite {
  try {
    const Database = createRequire(import.meta.url)(MODULE) as typeof Sqlite;
    // Its binary is only looked for when a database is opened.
    new Database(':memory:').close();
    return Database;
  } catch (error) {
    throw missingNativeModule('better-sqlite3', 'Building an index', 'Node.js 22 or later', error);
  }
}

/** SQLite is loaded at the first call, by when a build's threads are starting. */
export function connect(file: string, options?: Sqlite.Options): Database {
  return new (loaded ??= load())(file, options);
}

/** Such as `SQLITE_BUSY`; empty for an error that is not SQLite's. */
export function sqliteCode(error: unknown): string {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' && code.startsWith('SQLITE_') ? code : '';
}
