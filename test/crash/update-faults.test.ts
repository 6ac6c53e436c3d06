import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { status } from '@vedic/coordinator';
import { update, upgrade } from '../../packages/coordinator/src/update.js';
import { NEVER_MERGE } from '../../scripts/kill/dumps.js';
import { contentsOf, finishedTasks } from '../../scripts/kill/kill-builds.js';
import { tempFolder, withIndex } from '../support/build.js';
import { Random } from '../support/seeded.js';
import { dumpOf, page } from '../update/fixture.js';
import { Disk, restore, systemError, unsynced, watchingDisk } from './disk.js';
import { flipBit, newOut, run, stopAt } from './fixture.js';

const pageOf = (id, revision) => page(id, `Page ${id}`, [[revision, `text ${id} of ${revision} `.repeat(id)]]);
const held = newOut();
await run(dumpOf(...[1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 12].map((id) => pageOf(id, id))), held);
await run(dumpOf(pageOf(1, 15), pageOf(6, 16)), held, { job: update, tuning: { mergePolicy: NEVER_MERGE } });

/** The update marks a page dead in the first segment, and merges the second. */
const JOBS = {
  update: {
    start: held,
    input: dumpOf(pageOf(2, 20)),
    job: update,
    tuning: { mergePolicy: { ...NEVER_MERGE, segments: 2 } },
  },
  upgrade: { start: path.join(import.meta.dirname, '../compatibility/format-1'), job: upgrade, tuning: {} },
};

function copyOf(index) {
  const out = newOut();
  fs.cpSync(index, out, { recursive: true });
  return out;
}

// Before any test starts, since they take over the file system's functions.
const undisturbed = {};
for (const [name, { start, input, ...options }] of Object.entries(JOBS)) {
  const out = copyOf(start);
  undisturbed[name] = { ran: (await run(input, out, options)).ran, after: contentsOf(out) };
}

for (const [name, { start, input, ...options }] of Object.entries(JOBS)) {
  const finish = (out) => unsynced(() => run(input, out, options));
  const { ran, after } = undisturbed[name];
  const before = contentsOf(start);

  /** The folder must hold the whole old index or the whole new one. Returns which. */
  const isPublished = (out) => {
    const now = contentsOf(out);
    const isNew = now['manifest.json'].equals(after['manifest.json']);
    assert.deepEqual(now, { ...now, ...(isNew ? after : before) });
    return isNew;
  };

  test(`a disk that fills at any step of an ${name} loses neither the old index nor finished work`, async () => {
    const kinds = name === 'update' ? ['compare', 'restore', 'bury', 'settle'] : ['restore', 'settle'];
    assert.ok(kinds.every((kind) => ran.some((task) => task.kind === kind)));
    let faults = 0;
    // A frame takes two writes, and failing at one of them is much like failing at the next.
    for (let fault = 0; ; fault++, faults++) {
      const out = copyOf(start);
      let [step, last] = [0, ''];
      const fill = (call) => {
        if (call !== 'rmSync' && call !== last && step <= fault) step++;
        last = call;
        if (call !== 'rmSync' && step > fault) throw systemError('ENOSPC', call.replace('Sync', ''));
      };
      const error = await watchingDisk(fill, () => run(input, out, options)).catch((thrown) => thrown);
      if (step <= fault) break;
      assert.match(`${error.code} ${error.message}`, /^IO .*the disk is full/, `at step ${fault}`);
      const finished = isPublished(out) ? 0 : finishedTasks(out);
      assert.ok((await finish(out)).tasks.reused >= finished, `at step ${fault}`);
      assert.deepEqual(contentsOf(out), after, `at step ${fault}`);
    }
    assert.ok(faults > 3 * ran.length);
  });

  test(`a power cut at any sync or rename of an ${name} is survived`, async () => {
    const [out, random] = [copyOf(start), new Random(1)];
    const disk = new Disk(path.dirname(out));
    const cuts = [];
    let lastRenamed;
    const cut = (call, [descriptor, target]) => {
      const times = lastRenamed?.endsWith('manifest.json') ? 8 : Number(call === 'renameSync' || call === 'rmSync');
      for (let i = 0; i < times; i++) cuts.push(disk.afterPowerCut(random, { keepsState: random.chance(0.5) }));
      lastRenamed = call === 'renameSync' ? target : undefined;
      if (call === 'fsyncSync') disk.sync(descriptor);
    };
    await watchingDisk(cut, () => run(input, out, options));
    cuts.push(disk.afterPowerCut(random, { keepsState: false }));
    disk.close();
    for (const [number, files] of cuts.entries()) {
      const root = tempFolder();
      restore(files, root);
      const copy = path.join(root, 'index');
      assert.ok(isPublished(copy) || number < cuts.length - 1, 'a job that has returned is on the disk');
      await finish(copy);
      assert.deepEqual(contentsOf(copy), after, `at cut ${number}`);
    }
  });
}

test('a stopped update shows in the status, and the index answers meanwhile', async () => {
  const { input, job, tuning } = JOBS.update;
  const out = copyOf(held);
  await stopAt('reduce', input, out, { job, tuning });
  const { stages, ...rest } = status(out);
  assert.deepEqual(rest, { ...rest, job: 'update', state: 'stopped', searchable: true });
  assert.ok(stages.some(({ stage, done }) => stage === 'compare' && done > 0));
  assert.equal(
    withIndex(out, (index) => index.stats().versions),
    13,
  );
});

test('damage to a segment or the ledger stops an update, and is not copied into the next', async () => {
  for (const name of fs.readdirSync(held).filter((file) => file.endsWith('.vedic'))) {
    const out = copyOf(held);
    flipBit(path.join(out, name));
    assert.throws(() => withIndex(out, (index) => index.verify()), { code: 'INDEX_DAMAGED' });
    await assert.rejects(run([], out, { job: update, compact: true }), { code: 'INDEX_DAMAGED' });
  }
});
