// Lets `npm test`, `npm run demo` and `npm run bench` work in a fresh clone: installs if need be, then builds.
import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

const root = path.resolve(import.meta.dirname, '..');
// A Node.js that has zstd needs no native module to be compiled.
const needsScripts = !('createZstdDecompress' in zlib);

if (fs.existsSync(path.join(root, 'node_modules/.package-lock.json'))) {
  await import('./build.js');
} else {
  console.error('Installing dependencies. On Node.js 20 that may compile SQLite, which takes a few minutes.');
  // With scripts, installing ends with "prepare", which builds.
  execSync(`npm ci --include=dev${needsScripts ? '' : ' --ignore-scripts'}`, {
    cwd: root,
    stdio: ['ignore', 2, 2],
    env: { JOBS: 'max', ...process.env },
  });
  if (!needsScripts) execSync('node scripts/build.js --types', { cwd: root, stdio: ['ignore', 2, 2] });
}
