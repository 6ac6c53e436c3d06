import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { bundledFile } from '@vedic/common';
import { sizeOfOnlyFile } from '../../packages/worker/src/input/single-file-archive.js';
import { tempFolder } from '../support/build.js';
import { Random } from '../support/seeded.js';
import {
  APPLE,
  assertReads,
  assertRefused,
  buildPaths,
  document,
  folderOf,
  FRUIT,
  noisyDump,
  page,
  PEAR,
  revision,
  textsOf,
} from './dumps.js';
import { PACK, packInParts, sevenZip, zstd } from './pack.js';

const CONTAINERS = Object.keys(PACK);
const XML = Buffer.from(document(APPLE + PEAR));
const noisy = noisyDump(new Random(1), 20, 300);

async function buildByCommand(inputs, standardInput) {
  const out = path.join(tempFolder(), 'index');
  const args = [bundledFile('vedic.cjs'), 'build', ...inputs, '--out', out, '--threads', '1'];
  const run = promisify(execFile)(process.execPath, args, { timeout: 120_000 });
  run.child.stdin.end(standardInput);
  await run;
  return out;
}

/** One page in each container, and the texts of them all. */
async function oneOfEach() {
  const files = {};
  const texts = {};
  for (const [i, container] of CONTAINERS.entries()) {
    texts[container] = { [2 * i + 1]: 'first', [2 * i + 2]: container };
    const revisions = Object.entries(texts[container]).map(([id, text]) => revision(Number(id), text));
    files[`part-${container}`] = await PACK[container](document(page(i + 1, container, ...revisions)));
  }
  return { files, texts };
}

for (const container of CONTAINERS) {
  test(`${container} is read from a file and from standard input`, async () => {
    const packed = await PACK[container](noisy.xml);
    await assertReads(packed, noisy.texts);
    assert.deepEqual(textsOf(await buildByCommand(['-'], packed)), noisy.texts);
  });
}

test('every container is read from a named pipe', { skip: process.platform === 'win32' }, async () => {
  const { files, texts } = await oneOfEach();
  const folder = tempFolder();
  const pipes = Object.keys(files).map((name) => path.join(folder, name));
  execFileSync('mkfifo', pipes);
  const built = buildByCommand(pipes);
  for (const pipe of pipes) await Promise.race([built, fs.promises.writeFile(pipe, files[path.basename(pipe)])]);
  assert.deepEqual(textsOf(await built), texts);
});

test('a folder gives its dumps, and says which files it skipped', async () => {
  const { files, texts } = await oneOfEach();
  const { out, report } = await buildPaths([
    folderOf({
      ...Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`parts/${name}`, bytes])),
      '.hidden.xml': 'x',
      'images.7z': await sevenZip({ 'a.png': 'xx', 'b.png': 'y' }, '-t7z'),
      'md5sums.txt': 'd41d8cd9  part-gz',
      'page.sql.gz': await PACK.gz('-- MySQL dump'),
    }),
  ]);
  assert.deepEqual(textsOf(out), texts);
  assert.deepEqual(
    report.warnings.map((warning) => warning.split(' was skipped')[0]),
    ['a.png in images.7z', 'md5sums.txt', 'page.sql.gz'],
  );
});

test('a failed download in a folder stops the build, if its name promises a dump', () =>
  assert.rejects(buildPaths([folderOf({ 'a.xml': XML, 'b.XML-p1p9.BZ2': '<html>503</html>' })]), /BZ2.*HTML page/));

for (const container of ['gz', 'bz2', 'xz', 'zst']) {
  test(`${container} streams may be joined, padded, or followed by garbage`, async () => {
    const parts = await packInParts(container, noisy.xml, 30_011);
    await assertReads(Buffer.concat([...parts.slice(0, 2), await PACK[container](''), ...parts.slice(2)]), noisy.texts);
    await assertReads(Buffer.concat([...parts, Buffer.from('<html>garbage</html>')]), noisy.texts, [
      /bytes after the end/,
    ]);
    const { out } = await buildPaths([folderOf({ padded: Buffer.concat([...parts, Buffer.alloc(2048)]) })]);
    assert.deepEqual(textsOf(out), noisy.texts);
  });

  test(`a ${container} stream that is missing at the end is noticed`, async () => {
    const parts = await packInParts(container, XML, 500);
    await assertRefused(Buffer.concat(parts.slice(0, -1)), /ends early.*--salvage/);
    await assertRefused(Buffer.concat([...parts.slice(0, -1), Buffer.from('garbage here')]), /damaged.*--salvage/);
  });
}

test('a gzip header may have every optional field, and padding may come between members', async () => {
  const plain = zlib.gzipSync(document(APPLE));
  const header = Buffer.from([0x1f, 0x8b, 8, 30, 0, 0, 0, 0, 0, 3, 2, 0, 0, 0, 0x61, 0, 0x62, 0x63, 0, 1, 1]);
  await assertReads(Buffer.concat([header, plain.subarray(10), Buffer.alloc(9), zlib.gzipSync(document(PEAR))]), FRUIT);
});

test('zstd may ask for a window of 2 GiB, and may start with a skippable frame', async () => {
  const skippable = Buffer.from('502a4d180400000001020304', 'hex');
  assert.deepEqual(textsOf(await buildByCommand(['-'], Buffer.concat([skippable, zstd(XML, 31)]))), FRUIT);
});

test("a scraper's 7z gives its XML files, whatever lies beside them", async () => {
  const beside = {
    'index.html': '<html></html>',
    'titles.txt': 'Apple\nPear',
    'images/Chart.xml': document(page(9, 'No', revision(9, 'no'))),
    'images/é.png': '\x89PNG',
  };
  for (const name of ['wiki-history.xml', 'dump/维基 é [1]*-history.XML', '-x @y.xml']) {
    const packed = await sevenZip({ ...beside, [name]: XML }, '-t7z');
    await assertReads(packed, FRUIT);
    if (name.startsWith('dump/')) assert.deepEqual(textsOf(await buildByCommand(['-'], packed)), FRUIT);
  }
  const several = { ...beside, 'a.xml': document(APPLE), 'b.xml-p2p9': document(PEAR), 'sitemap.xml': '<urlset/>' };
  await assertReads(await sevenZip(several, '-t7z'), FRUIT, [/sitemap.xml in dump-0.xml was skipped/]);
  await assertReads(await sevenZip({ 'a.txt': 'Read me', history: XML }, '-t7z'), FRUIT);
  await assertReads(await sevenZip({ 'a.xml': XML, 'b.txt': 'x'.repeat(9999) }, '-t7z'), FRUIT);
});

test('7z is read whatever its method, and refused if it is encrypted', async () => {
  for (const method of ['LZMA', 'PPMd', 'BZip2', 'Copy'])
    await assertReads(await sevenZip({ dump: XML }, '-t7z', `-m0=${method}`), FRUIT);
  await assertRefused(await sevenZip({ dump: XML }, '-t7z', '-psecret'), /encrypted/);
  await assertRefused(await sevenZip({ dump: XML }, '-t7z', '-psecret', '-mhe'), /encrypted/);
});

test('a second container inside a container is refused, saying what to unpack', async () => {
  await assertRefused(await PACK['7z'](await PACK.bz2(XML)), /bz2 file inside another archive/);
});

test('only a plain 7z archive of one file is known without listing it', async () => {
  const sizeBySight = async (files, ...flags) => {
    const bytes = await sevenZip(files, '-t7z', ...flags);
    return sizeOfOnlyFile({ size: bytes.length, read: (target, at) => bytes.copy(target, 0, at) });
  };
  for (const size of [1, 200, 20_000, 3_000_000])
    for (const method of ['LZMA', 'LZMA2'])
      assert.equal(await sizeBySight({ a: 'x'.repeat(size) }, `-m0=${method}`), size);
  assert.equal(await sizeBySight({ a: XML }, '-psecret'), null);
  for (const other of ['', 'text'])
    for (const flags of [[], ['-mhc=off'], ['-mhc=off', '-ms=off']])
      assert.equal(await sizeBySight({ a: XML, b: other }, ...flags), null);
});
