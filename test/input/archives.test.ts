// Archives as archivists make them: of several files, in volumes, and with settings that 7-Zip in WebAssembly lacks.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import zlib from 'node:zlib';
import { decodeArchive } from '../../packages/worker/src/input/archive.js';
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
import { PACK, sevenZip } from './pack.js';

const XML = Buffer.from(document(APPLE + PEAR));
const noisy = noisyDump(new Random(1), 20, 300);
const STRANGER = document(page(9, 'No', revision(9, 'no')));
const SCRAPE = {
  'index.html': '<html><mediawiki></html>',
  'errors.log': 'Got <mediawiki> without an end',
  'images/Chart.xml': STRANGER,
  [`images/${'long '.repeat(30)}.xml`]: STRANGER,
  [`${'维基'.repeat(30)}-history.xml`]: document(APPLE),
  'wiki-2-history.xml': Buffer.from(`\ufeff${document(PEAR)}`, 'utf16le'),
};

function volumes(name, bytes, size) {
  const files = {};
  for (let at = 0; at < bytes.length; at += size)
    files[`${name}.${String(at / size + 1).padStart(3, '0')}`] = bytes.subarray(at, at + size);
  return files;
}

/** A 7z archive whose one coder, LZMA2 and its dictionary, is spelt otherwise. */
async function withCoder(hex) {
  const archive = await sevenZip({ 'dump.xml': XML }, '-t7z', '-m0=LZMA2', '-mhc=off');
  const contents = archive.subarray(32 + archive.readUInt32LE(12));
  Buffer.from(hex, 'hex').copy(contents, contents.indexOf('212101', 0, 'hex'));
  archive.writeUInt32LE(zlib.crc32(contents), 28);
  archive.writeUInt32LE(zlib.crc32(archive.subarray(12, 32)), 8);
  return archive;
}

test('a scrape gives its dumps from a zip, and from a tar of either dialect in any container', async () => {
  await assertReads(await sevenZip(SCRAPE, '-tzip'), FRUIT);
  await assertReads(await sevenZip(SCRAPE, '-ttar', '-mm=pax'), FRUIT);
  const tar = await sevenZip(SCRAPE, '-ttar', '-mm=gnu');
  for (const container of ['plain', 'gz', 'bz2', 'xz', 'zst', '7z'])
    await assertReads(await PACK[container](tar), FRUIT);
});

test('a tar that is cut, damaged or without a dump says so', async () => {
  const tar = await sevenZip({ 'a.xml': document(APPLE), 'b.xml': document(PEAR) }, '-ttar');
  const second = tar.indexOf('b.xml');
  for (const end of [second - 1, second, second + 100, second + 600])
    await assertRefused(tar.subarray(0, end), /tar archive ends early.*--salvage/);
  await assertRefused(Buffer.from(tar).fill('c', second, second + 1), /header fails its checksum/);
  await assertRefused(await sevenZip({ 'a.txt': 'Read me' }, '-ttar'), /tar archive without a MediaWiki XML export/);
  const packedAgain = await sevenZip({ 'a.xml': XML, 'b.xml.gz': await PACK.gz(XML) }, '-ttar');
  await assertRefused(packedAgain, /b.xml.gz, which is packed again/);
});

test('the checksum of a gz is checked, though its tar has ended before', async () => {
  const packed = await PACK.gz(await PACK.tar(XML));
  packed[packed.length - 8] ^= 1;
  await assertRefused(packed, /fails its CRC/);
});

test('a zip that cannot be read is refused when named, and skipped in a folder', async () => {
  const locked = await sevenZip({ 'a.xml': XML }, '-tzip', '-psecret');
  await assertRefused(locked, /zip archive that is encrypted/);
  const office = await sevenZip({ '[Content_Types].xml': '<Types/>', 'a.xml': '<a/>', 'b.xml': '<b/>' }, '-tzip');
  const { out, report } = await buildPaths([folderOf({ 'wiki.xml': XML, 'locked.zip': locked, 'notes.docx': office })]);
  assert.deepEqual([textsOf(out), report.warnings.length], [FRUIT, 2]);
});

for (const type of ['7z', 'zip']) {
  test(`a ${type} in volumes is read whole, whichever of them are named`, async () => {
    const packed = await PACK[type](noisy.xml);
    const files = volumes(`wiki.${type}`, packed, Math.ceil(packed.length / 3.5));
    const folder = folderOf(files);
    const all = Object.keys(files).map((name) => path.join(folder, name));
    for (const inputs of [[all[0]], [all[2]], all, [folder]]) {
      const { out, report } = await buildPaths(inputs);
      assert.deepEqual([textsOf(out), report.warnings], [noisy.texts, []]);
    }
  });
}

test('a volume that is missing is named', async () => {
  const files = volumes('wiki.7z', await PACK['7z'](noisy.xml), 1000);
  delete files['wiki.7z.003'];
  await assert.rejects(
    buildPaths([path.join(folderOf(files), 'wiki.7z.001')]),
    /is not whole: the volume wiki.7z.003 is missing/,
  );
});

test('a sound archive that the built-in 7-Zip cannot unpack is not called damaged', async () => {
  await assertRefused(await withCoder('21210126'), /^(?!.*damaged).*dictionary that is too large.*7z e -so/);
  await assertRefused(await withCoder('217e0100'), /^(?!.*damaged).*a method that the built-in 7-Zip lacks/);
});

test('the progress of an archive rises with what is unpacked, however well it is packed', async () => {
  const packed = await PACK['7z']('x'.repeat(8 << 20));
  const source = { path: path.join(folderOf({ packed }), 'packed'), container: '7z', member: null, isCut: false };
  const eighths = [];
  for await (const chunk of decodeArchive(source, (bytes) => eighths.push(Math.round((8 * bytes) / packed.length))))
    assert.equal(chunk.length, 1 << 20);
  assert.deepEqual(eighths, [1, 2, 3, 4, 5, 6, 7, 8]);
});
