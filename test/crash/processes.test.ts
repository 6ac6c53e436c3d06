import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { status } from '@vedic/coordinator';
import { writeBzip2, writeGzip, writeHistory } from '../../scripts/kill/dumps.js';
import { contentsOf, killBuilds } from '../../scripts/kill/kill-builds.js';
import { PHASES } from '../../scripts/kill/moments.js';
import { tempFolder } from '../support/build.js';
import { hitsIn, newDump, newOut, run, segmentIn, stopAt, undisturbed } from './fixture.js';

const BIN = path.resolve(import.meta.dirname, '../../dist/vedic.cjs');
const dump = newDump(20);
const POSIX = { skip: process.platform === 'win32' };

/** Runs `vedic build` after a line of shell. */
function buildAfter(line, args, env = {}) {
  const words = ['-c', `${line}; exec "$@"`, 'sh', process.execPath, BIN, 'build', ...args];
  return spawnSync('sh', words, { encoding: 'utf8', timeout: 120_000, env: { ...process.env, ...env } });
}

function phasesSpared(kills) {
  return PHASES.filter((phase) => !Object.values(kills).some((counts) => counts[phase] > 0));
}

test('builds killed in every phase resume to the same bytes', async () => {
  const { kills, inARow, identicalIndexes, reusedTasks } = await killBuilds(tempFolder(), 10, 1, ['xml', 'bz2', 'gz']);
  assert.deepEqual(phasesSpared(kills), ['compare']);
  assert.ok(inARow > 0 && identicalIndexes >= 5 && reusedTasks > 0);
});

test('updates, merges and upgrades that are killed leave the old index or the new, and resume to the same bytes', async () => {
  const [cases, aims] = [
    ['update', 'merge', 'upgrade'],
    ['compare', 'publish', 'clean-up'],
  ];
  const { kills, reusedTasks } = await killBuilds(tempFolder(), 7, 1, cases, aims);
  assert.deepEqual(
    phasesSpared(kills).filter((phase) => aims.includes(phase)),
    [],
  );
  assert.ok(cases.every((name) => Object.values(kills[name]).some(Boolean)) && reusedTasks > 0);
});

for (const signal of ['SIGINT', 'SIGTERM', 'SIGKILL']) {
  test(`a build holds its folder until ${signal}, and its work is reused`, POSIX, async (context) => {
    const out = newOut();
    // The second input never ends.
    const child = spawn(process.execPath, [BIN, 'build', dump, '-', '--out', out, '--threads', '2']);
    context.after(() => child.kill('SIGKILL'));
    let stderr = '';
    child.stderr.on('data', (text) => (stderr += text));
    const isHalfDone = () => fs.existsSync(path.join(out, '.vedic-build')) && status(out).stages[1]?.done === 1;
    for (let tries = 0; !isHalfDone(); tries++, await setTimeout(50)) assert.ok(tries < 1200, stderr);
    assert.equal(status(out).state, 'running');
    await assert.rejects(run(dump, out, { force: true }), /Another build is running/);

    child.kill(signal);
    assert.deepEqual(await once(child, 'close'), signal === 'SIGKILL' ? [null, signal] : [1, null]);
    if (signal !== 'SIGKILL') {
      assert.match(stderr, /same command again to resume/);
      assert.ok(!fs.readdirSync(out, { recursive: true }).some((name) => name.endsWith('.pending')));
    }
    assert.deepEqual([status(out).state, status(out).failures], ['stopped', []]);
    assert.equal((await run(dump, out, { tuning: {} })).tasks.reused, 1);
    assert.deepEqual(contentsOf(out), await undisturbed(dump, { tuning: {} }));
  });
}

test('a thread that keeps dying fails the build after three tries, naming the file and the page', POSIX, async () => {
  const out = newOut();
  await stopAt('index', dump, out, { tuning: {} });
  const NODE_OPTIONS = `--require ${JSON.stringify(path.join(import.meta.dirname, 'dying-thread.cjs'))}`;
  const { status: code, stderr } = buildAfter(':', [dump, '--out', out, '--threads', '1'], { NODE_OPTIONS });
  assert.equal(code, 1);
  assert.match(stderr, /error: The task index-0 died 3 times on \S*history\.xml, at page "Page \d+"/);
  assert.equal(status(out).failures[0].attempts, 3);
});

test('a real limit on file size fails a build clearly, and the next run finishes it', POSIX, async () => {
  const out = newOut();
  const { status: code, stderr } = buildAfter('ulimit -f 100', [dump, '--out', out, '--threads', '1']);
  assert.equal(code, 1);
  assert.match(stderr, /^error: Cannot .*same command again/m);
  await run(dump, out, { tuning: {} });
  assert.deepEqual(contentsOf(out), await undisturbed(dump, { tuning: {} }));
});

test('150 inputs are built with 64 open files', POSIX, async () => {
  const folder = tempFolder();
  for (let seed = 0; seed < 150; seed++) {
    const file = path.join(folder, `${seed}.xml`);
    writeHistory(file, 1, seed);
    if (seed % 3 === 0) writeGzip(file);
    if (seed === 1) await writeBzip2(file);
  }
  const out = newOut();
  const { status: code, stderr } = buildAfter('ulimit -n 64', [folder, '--out', out, '--threads', '2']);
  assert.equal(code, 0, stderr);
  assert.equal(hitsIn(out).length, 1);
});

test('in a read-only folder, a finished build can be repeated and another is refused clearly', POSIX, async () => {
  // Not under the shared root of the tests, which only its owner may enter.
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vedic-read-only-'));
  const [input, out] = [path.join(folder, 'history.xml'), path.join(folder, 'index')];
  fs.copyFileSync(dump, input);
  await run(input, out);
  for (const file of [input, path.join(out, 'manifest.json'), segmentIn(out)]) fs.chmodSync(file, 0o444);
  for (const each of [out, folder]) fs.chmodSync(each, 0o555);
  // Modes do not bind root.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65534);
  try {
    assert.equal((await run(input, out)).upToDate, true);
    assert.equal(status(out).state, 'finished');
    await assert.rejects(run(input, out, { force: true }), { code: 'IO', message: /permission is denied/ });
  } finally {
    if (isRoot) process.seteuid(0);
    for (const each of [folder, out]) fs.chmodSync(each, 0o700);
    fs.rmSync(folder, { recursive: true });
  }
});
