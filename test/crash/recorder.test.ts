import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { setImmediate } from 'node:timers/promises';
import { readFrame, withFrameWriter } from '@vedic/common';
import { Recorder } from '../../packages/coordinator/src/recorder.js';
import { tempFolder } from '../support/build.js';
import { systemError } from './disk.js';

function writeOutput(folder, name) {
  return withFrameWriter(folder, (frames) => ({
    frame: frames.append(Buffer.from(name)),
    output: frames.commit(name),
  }));
}

/** A disk whose syncs end only when the test says. */
function slowDisk(t) {
  const waiting = [];
  t.mock.method(fs, 'fsync', (_, done) => void waiting.push(done));
  return async (error = null) => {
    waiting.shift()(error);
    await setImmediate();
  };
}

test('a result is recorded only once its file and its name are synced, and a slow disk holds up further tasks', async (t) => {
  const folder = tempFolder();
  const endSync = slowDisk(t);
  const recorder = new Recorder(folder);
  const [recorded, taken] = [[], []];
  for (const name of 'abcde')
    void recorder.add(writeOutput(folder, name), () => recorded.push(name)).then(() => taken.push(name));
  await setImmediate();
  assert.deepEqual(taken, [...'abcd']);
  for (let file = 0; file < 4; file++) await endSync();
  assert.deepEqual(recorded, []);
  await endSync();
  assert.deepEqual([recorded, taken], [['a'], [...'abcde']]);
  while (recorded.length < 5) await endSync();
  await recorder.drain();
});

test('a result whose sync fails is not recorded, and the job hears of it', async (t) => {
  const folder = tempFolder();
  const endSync = slowDisk(t);
  const recorder = new Recorder(folder);
  await recorder.add(writeOutput(folder, 'a'), () => assert.fail('it was recorded'));
  await endSync(systemError('ENOSPC', 'fsync'));
  await assert.rejects(recorder.drain(), { code: 'IO', message: /the disk is full/ });
});

test('a task reads any number of files with few open, and leaves none open when it fails', (t) => {
  const folder = tempFolder();
  const written = Array.from({ length: 50 }, (_, number) => writeOutput(folder, `file-${number}`));
  const [opened, closed] = [t.mock.method(fs, 'openSync'), t.mock.method(fs, 'closeSync')];
  const open = () => opened.mock.calls.filter(({ error }) => !error).length - closed.mock.callCount();
  const task = () => {
    for (const [number, { output, frame }] of [...written.entries(), ...written.entries()]) {
      assert.equal(readFrame(folder, output.file, frame).toString(), `file-${number}`);
      assert.ok(open() <= 20);
    }
    readFrame(path.join(folder, 'nowhere'), 'missing', 0);
  };
  assert.throws(() => withFrameWriter(folder, task), { name: 'VedicError' });
  assert.equal(open(), 0);
});
