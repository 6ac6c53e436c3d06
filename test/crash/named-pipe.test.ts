import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { tempFolder } from '../support/build.js';
import { newDump } from './fixture.js';

const LIBRARY = pathToFileURL(path.resolve(import.meta.dirname, '../../dist/library.js'));

// It opens files once the pipe has been read and closed, so that one of them gets the pipe's number.
const PROGRAM = `
  import fs from 'node:fs';
  import { build } from '${LIBRARY}';
  const [pipe, out] = process.argv.slice(1);
  let own;
  const onProgress = ({ stage, doneTasks }) => {
    if (stage === 'extract' && doneTasks === 1) own ??= Array.from({ length: 20 }, () => fs.openSync(process.execPath));
  };
  await build({ inputs: [pipe], out, threads: 1, onProgress });
  console.log(own.map((descriptor) => fs.fstatSync(descriptor)).length);`;

test(
  "a build that reads a named pipe closes none of its caller's files",
  { skip: process.platform === 'win32' },
  () => {
    const script = 'mkfifo pipe; cat "$1" > pipe & exec "$2" --input-type=module -e "$3" pipe index';
    const options = { cwd: tempFolder(), encoding: 'utf8', timeout: 120_000 };
    const { stdout, stderr } = spawnSync('sh', ['-c', script, 'sh', newDump(2), process.execPath, PROGRAM], options);
    // Node.js warns if it still counts the pipe's descriptor as one to close.
    assert.deepEqual([stdout, stderr], ['20\n', '']);
  },
);
