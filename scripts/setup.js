// Lets `npm test`, `npm run demo`, `npm run bench` and `npm pack` work in a fresh clone: installs if need be, then builds.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

const root = path.resolve(import.meta.dirname, '..');

if (!fs.existsSync(path.join(root, 'node_modules/.package-lock.json'))) {
  // A Node.js that has zstd is new enough to need no native module compiled.
  const needsScripts = !('createZstdDecompress' in zlib);
  console.error(`Installing dependencies.${needsScripts ? ' Compiling SQLite may take a few minutes.' : ''}`);
  // A global install from a git URL hands its settings down to this one.
  const flags = ['--include=dev', '--global=false', '--dry-run=false', `--ignore-scripts=${!needsScripts}`];
  execSync(`npm ci ${flags.join(' ')}`, { cwd: root, stdio: ['ignore', 2, 2], env: { JOBS: 'max', ...process.env } });
}
await import('./build.js');
