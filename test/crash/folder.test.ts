import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { connect } from '../../packages/coordinator/src/sqlite.js';
import { status } from '@vedic/coordinator';
import { open } from '@vedic/query';
import { contentsOf } from '../../scripts/kill/kill-builds.js';
import { tempFolder } from '../support/build.js';
import { flipBit, hitsIn, newDump, newOut, run, segmentIn, stopAt, undisturbed } from './fixture.js';

const dump = newDump(3);
const other = newDump(3, 2, 'other.xml');
const expected = await undisturbed(dump);
const CONFLICT = { code: 'OUTPUT_CONFLICT' };

async function built(input = dump, options = {}) {
  const out = newOut();
  await run(input, out, options);
  return out;
}

function folderWith(files) {
  const folder = tempFolder();
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

function changeTimes(out) {
  return ['', ...fs.readdirSync(out)].map((name) => fs.statSync(path.join(out, name), { bigint: true }).ctimeNs);
}

test('repeating a finished build touches nothing, and nor does asking for another', async () => {
  const out = await built();
  const before = changeTimes(out);
  const { upToDate, ran, tasks } = await run(dump, out, { threads: 1 });
  assert.deepEqual([upToDate, ran, tasks.reused], [true, [], tasks.total]);
  await assert.rejects(run(other, out), {
    ...CONFLICT,
    message: /other\.xml is new.*history\.xml is no longer.*--force/,
  });
  await assert.rejects(run(dump, out, { skipRedirects: true }), /--skip-redirects was false and is now true/);
  assert.deepEqual(changeTimes(out), before);
});

test('an index that was salvaged does not pass for a whole one', async () => {
  const cut = newDump(3);
  fs.truncateSync(cut, fs.statSync(cut).size - 2000);
  const out = await built(cut, { salvage: true });
  assert.equal((await run(cut, out, { salvage: true })).upToDate, true);
  await assert.rejects(run(cut, out), { ...CONFLICT, message: /--salvage/ });
});

test('repeating a build mends a segment that is missing, cut or damaged, and says so', async () => {
  const lastByte = (file) => flipBit(file, fs.statSync(file).size - 1);
  for (const harm of [fs.rmSync, (file) => fs.truncateSync(file, 9000), flipBit, lastByte]) {
    const out = await built();
    harm(segmentIn(out));
    const { upToDate, warnings } = await run(dump, out);
    assert.deepEqual([upToDate, warnings.length], [false, 1]);
    assert.match(warnings[0], /damaged/);
    assert.deepEqual(contentsOf(out), expected);
  }
});

test('status does not call an index searchable that cannot be opened', async () => {
  const out = await built();
  fs.rmSync(segmentIn(out));
  assert.throws(() => status(out), { code: 'INDEX_DAMAGED' });
  await stopAt('index', dump, out);
  assert.equal(status(out).searchable, false);
});

test('a damaged manifest is replaced only by --force', async () => {
  const out = await built();
  flipBit(path.join(out, 'manifest.json'), 15);
  await assert.rejects(run(dump, out), { code: 'INDEX_DAMAGED', message: /--force/ });
  await run(dump, out, { force: true });
  assert.deepEqual(contentsOf(out), expected);
});

test('--force leaves the old index answering until the new one is published, and open readers after that', async () => {
  const out = await built(other);
  const hits = hitsIn(out);
  const reader = open(out, { cacheBytes: 1 });
  await run(dump, out, { force: true, before: () => assert.deepEqual(hitsIn(out), hits) });
  assert.deepEqual(contentsOf(out), expected);
  assert.deepEqual([reader.isStale(), reader.search('ba be', { count: true }).hits], [true, hits]);
  reader.close();
});

test('a stopped rebuild resumes with or without --force', async () => {
  for (const [old, force] of [
    [dump, false],
    [other, false],
    [other, true],
  ]) {
    const out = await built(old);
    await stopAt('reduce', dump, out, { force: true });
    assert.equal((await run(dump, out, { force })).ran[0].kind, 'reduce');
    assert.deepEqual(contentsOf(out), expected);
  }
});

test('repeating the old build keeps the work of a stopped rebuild', async () => {
  const out = await built(other);
  await stopAt('reduce', dump, out, { force: true });
  const { upToDate, warnings } = await run(other, out);
  assert.equal(upToDate, true);
  assert.match(warnings[0], /unfinished build/);
  assert.equal((await run(dump, out)).ran[0].kind, 'reduce');
});

test("a folder of someone else's files is refused and left as it is, whatever the flags", async () => {
  const json = '{"name": "vedic-index"}';
  const segment = '0123456789abcdef.vedic';
  for (const files of [{ 'notes.txt': 'a' }, { 'manifest.json': json }, { 'manifest.json': json, [segment]: 'a' }]) {
    const out = folderWith(files);
    const before = changeTimes(out);
    for (const options of [{}, { force: true }, { state: out }, { state: path.join(out, 'n') }])
      await assert.rejects(run(dump, out, options), { ...CONFLICT, message: /not vedic's/ });
    assert.deepEqual(changeTimes(out), before);
  }
  await assert.rejects(run(dump, other, { force: true }), { ...CONFLICT, message: /is a file/ });
});

test('files put beside an index or in its work folder outlive a rebuild', async () => {
  const out = await built(other);
  await stopAt('index', dump, out, { force: true });
  const names = ['notes.txt', 'backup.vedic', 'a.pending', '.vedic-build/job-notes', '.vedic-build/log'];
  for (const name of names) fs.writeFileSync(path.join(out, name), name);
  await run(dump, out, { force: true });
  for (const name of names) assert.equal(fs.readFileSync(path.join(out, name), 'utf8'), name);
  assert.equal(status(out).state, 'finished');
  assert.equal((await run(dump, out)).upToDate, true);
});

test("someone else's manifest.json that arrives during a build is not replaced", async () => {
  const out = newOut();
  const file = path.join(out, 'manifest.json');
  await assert.rejects(run(dump, out, { before: () => fs.writeFileSync(file, '{}') }), CONFLICT);
  assert.equal(fs.readFileSync(file, 'utf8'), '{}');
});

test('a link is followed to an empty folder, and clears nothing elsewhere', async () => {
  const linkTo = (target, link = newOut()) => (fs.symlinkSync(target, link), link);
  const empty = tempFolder();
  await run(dump, linkTo(empty));
  assert.deepEqual(contentsOf(empty), expected);

  const theirs = folderWith({ 'notes.txt': 'a' });
  await assert.rejects(run(dump, linkTo(theirs), { force: true }), CONFLICT);
  await assert.rejects(run(dump, linkTo(path.join(theirs, 'nowhere'))), /link that leads nowhere/);
  linkTo(theirs, path.join(empty, '.vedic-build'));
  await assert.rejects(run(dump, empty, { force: true }), CONFLICT);
  assert.deepEqual(fs.readdirSync(theirs), ['notes.txt']);
});

test('an index and a state inside the folder of dumps are not taken for inputs', async () => {
  const folder = path.dirname(newDump(3));
  const link = newOut();
  fs.symlinkSync(folder, link);
  const [out, state] = [path.join(link, 'index'), path.join(folder, 'state.db')];
  await stopAt('index', folder, out, { state });
  assert.deepEqual((await run(folder, out, { state })).warnings, []);
  assert.equal((await run(folder, out, { state })).upToDate, true);
});

test('a second build is refused while the first runs, and does it no harm', async () => {
  const out = newOut();
  let second;
  await run(dump, out, { before: () => (second ??= run(other, out, { force: true }).catch((error) => error)) });
  assert.match((await second).message, /Another build is running/);
  assert.deepEqual(contentsOf(out), expected);
});

test('a state kept elsewhere is found by status and by a run that does not name it, and is removed at the end', async () => {
  const elsewhere = tempFolder();
  for (const again of [{}, { state: elsewhere }, { state: path.join(elsewhere, 'another.db') }]) {
    const out = newOut();
    await stopAt('reduce', dump, out, { state: elsewhere });
    assert.ok(!fs.existsSync(path.join(out, '.vedic-build/state.sqlite')));
    assert.equal(status(out).stages.at(-1).stage, 'reduce');
    assert.equal((await run(dump, out, again)).ran[0].kind, 'reduce');
    assert.deepEqual([contentsOf(out), fs.readdirSync(elsewhere)], [expected, []]);
  }
});

test('--state never takes a file of other data, or the state of another build', async () => {
  const folder = folderWith({ text: 'notes', byte: '\n', zeros: Buffer.alloc(5000) });
  connect(path.join(folder, 'database')).exec('CREATE TABLE mine (a)').close();
  connect(path.join(folder, 'no-tables')).exec('PRAGMA user_version = 7').close();
  const before = contentsOf(folder);
  for (const name of Object.keys(before))
    await assert.rejects(run(dump, newOut(), { state: path.join(folder, name) }), /is not a vedic job state/);
  assert.deepEqual(contentsOf(folder), before);

  const [first, state] = [newOut(), path.join(folder, 'shared')];
  await stopAt('reduce', dump, first, { state });
  await assert.rejects(run(other, newOut(), { state }), /is the state of the unfinished build in/);
  const moved = newOut();
  fs.renameSync(first, moved);
  assert.equal((await run(dump, moved, { state })).ran[0].kind, 'reduce');
});

test('a state kept elsewhere that a power cut zeroed is replaced, with a warning', async () => {
  const [out, state] = [newOut(), path.join(tempFolder(), 'state')];
  await stopAt('index', dump, out, { state });
  fs.writeFileSync(state, Buffer.alloc(8192));
  assert.match((await run(dump, out, { state })).warnings[0], /job state .* is damaged/);
  assert.deepEqual(contentsOf(out), expected);
});
