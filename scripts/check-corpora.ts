// Checks the built command against the real histories and reference answers in ../shared, or in the folder named.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import PQueue from 'p-queue';
import { decodeManifest, readManifestBytes, segmentFileName } from '@vedic/common';
import { open } from '@vedic/query';
import { Random } from './bench/random.js';
import { inTenInstalments, upgraded } from './check-updates.js';
import { readWithSaxes } from './saxes-dump.js';

const root = path.resolve(import.meta.dirname, '..');
const shared = path.resolve(process.argv[2] ?? path.join(root, '../shared'));
const corpora = path.join(shared, 'corpora');
if (!fs.existsSync(corpora)) {
  console.error(`This check needs the corpora and reference answers in ${shared}, which is missing.`);
  process.exit(2);
}
const work = fs.mkdtempSync(path.join(os.tmpdir(), 'vedic-corpora-'));
process.on('exit', () => fs.rmSync(work, { recursive: true, force: true }));

async function run(command: string, args: string[], cwd: string): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd, env: { ...process.env, VEDIC: '' } })).stdout;
}

function sevenZip(...args: string[]): Promise<string> {
  return run(process.execPath, [createRequire(import.meta.url).resolve('7z-wasm/cli.js'), ...args], work);
}

function vedic(...args: string[]): Promise<string> {
  return run(process.execPath, [path.join(root, 'dist/vedic.cjs'), ...args], work);
}

async function build(inputs: string[], threads = 2): Promise<string> {
  const out = fs.mkdtempSync(path.join(work, 'index-'));
  await vedic('build', ...inputs, '--out', out, '--threads', String(threads));
  return out;
}

/** Runs one of the conformance scripts, and returns its last line. */
async function replay(script: string, cases: string, index: string, ...more: string[]): Promise<string> {
  const [program, file] = [script, cases].map((name) => path.join(shared, 'conformance', name));
  return (await run('python3', [program, file, index, ...more], root)).trim().split('\n').at(-1)!;
}

const verdicts = new Map<string, Promise<string>>();

/** Several containers give the very same index, which is then checked once. */
async function conforms(corpus: string, inputs: string[]): Promise<string> {
  const out = await build(inputs);
  const { site, segments } = decodeManifest(readManifestBytes(out)!, out);
  const hash = createHash('sha256').update(JSON.stringify([corpus, site, segments]));
  for (const { id } of segments) hash.update(fs.readFileSync(path.join(out, segmentFileName(id))));
  const key = hash.digest('hex');
  const earlier = verdicts.get(key);
  if (earlier) return `${await earlier} (the same bytes as another index)`;
  const verdict = replay('check.py', `expected-2/${corpus}.json`, out);
  verdicts.set(key, verdict);
  return verdict;
}

/** A released index answers as it lies. Root may write anywhere, so the folder is also compared. */
async function answersAsReleased(format: string, corpus: string): Promise<string> {
  const index = fs.mkdtempSync(path.join(work, 'released-'));
  fs.cpSync(path.join(shared, 'released', format, corpus), index, { recursive: true });
  const files = (): string[] => [index, ...fs.readdirSync(index).map((name) => path.join(index, name))];
  const changeTimes = (): number[] => files().map((file) => fs.statSync(file).ctimeMs);
  for (const file of files()) fs.chmodSync(file, file === index ? 0o555 : 0o444);
  try {
    const before = changeTimes();
    const verdict = await replay(
      'check.py',
      `${format === 'format-1' ? 'expected' : 'expected-2'}/${corpus}.json`,
      index,
    );
    assert.deepEqual(changeTimes(), before, 'something was written to the folder');
    return verdict;
  } finally {
    fs.chmodSync(index, 0o755);
  }
}

function save(name: string, bytes: string | Buffer): string {
  fs.writeFileSync(path.join(work, name), bytes);
  return name;
}

/** The same revisions in three files, in any order, a few to each <page> element, and a tenth of them twice. */
function scatter(xml: string): string[] {
  const random = new Random(1);
  const shuffled = <T>(items: T[]): T[] =>
    items
      .map((item) => ({ item, key: random.next() }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  const [start, ...pages] = xml.split('<page>');
  const elements = pages.flatMap((page) => {
    const header = page.slice(0, page.indexOf('<revision>'));
    const once = page.match(/<revision>.*?<\/revision>/gs) ?? [];
    const revisions = shuffled([...once, ...once.filter(() => random.next() < 0.1)]);
    const parts: string[] = [];
    while (revisions.length > 0)
      parts.push(`<page>${header}${revisions.splice(0, random.between(1, 5)).join('')}</page>\n`);
    return parts;
  });
  const mixed = shuffled(elements);
  return [0, 1, 2].map((file) => `${start}${mixed.filter((_, i) => i % 3 === file).join('')}</mediawiki>\n`);
}

async function restoresEveryVersion(file: string, xml: string): Promise<string> {
  const index = open(await build([file]));
  const pages = readWithSaxes(xml);
  for (const { id: pageId, title, revisions } of pages) {
    for (const { id, time, contributor, comment, text } of revisions) {
      const got = index.revision(id!);
      assert.deepEqual(
        [
          got.revisionId,
          got.pageId,
          got.title,
          Date.parse(got.timestamp) / 1000,
          got.contributor,
          got.comment,
          got.text,
        ],
        [id, pageId, title, time, contributor, comment, text],
      );
    }
  }
  const { versions } = index.stats();
  index.close();
  assert.equal(versions, pages.flatMap(({ revisions }) => revisions).length);
  return `${versions} versions`;
}

async function threadsAgree(file: string): Promise<string> {
  const [one, two] = [await build([file], 1), await build([file], 2)];
  const names = fs.readdirSync(one);
  assert.deepEqual(fs.readdirSync(two), names);
  for (const name of names)
    assert.ok(fs.readFileSync(path.join(one, name)).equals(fs.readFileSync(path.join(two, name))), `${name} differs`);
  return `${names.length} identical files`;
}

async function refusesStub(): Promise<string> {
  await assert.rejects(build([path.join(corpora, 'samples/stub.xml.gz')]), { code: 1, stderr: /stub dump/ });
  return 'refused';
}

async function packed(type: string, suffix: string): Promise<string> {
  await sevenZip('a', `-t${type}`, '-mx1', `${plain}.${suffix}`, plain);
  return `${plain}.${suffix}`;
}

/** A corpus as Wikimedia would publish it, in blocks of the largest size. */
async function asPublished(corpus: string): Promise<string> {
  const folder = fs.mkdtempSync(path.join(work, 'bz2-'));
  const archive = path.relative(fs.realpathSync(work), fs.realpathSync(path.join(corpora, `${corpus}.xml.7z`)));
  await sevenZip('e', archive, `-o${path.basename(folder)}`);
  await run('lbzip2', ['-9', `${corpus}.xml`], folder);
  return path.join(folder, `${corpus}.xml.bz2`);
}

async function zstd(bytes: Buffer): Promise<Buffer> {
  const { zstdCompressSync } = zlib as { zstdCompressSync?: (bytes: Buffer) => Buffer };
  return (zstdCompressSync ?? (await import('zstd-napi')).compress)(bytes);
}

const aawiki = path.join(corpora, 'aawiki.xml.7z');
const archive = path.join(corpora, 'chwiki.xml.7z');
await sevenZip('e', path.relative(fs.realpathSync(work), fs.realpathSync(archive)));
const plain = 'chwiki.xml';
const bytes = fs.readFileSync(path.join(work, plain));
const xml = bytes.toString();

const checks: Record<string, () => Promise<string>> = {
  'peps from bz2': async () => conforms('peps', [await asPublished('peps')]),
  'chwiki from bz2': async () => conforms('chwiki', [await asPublished('chwiki')]),
  'chwiki from xz': async () => conforms('chwiki', [await packed('xz', 'xz')]),
  'chwiki from gz': () => conforms('chwiki', [save('chwiki.gz', zlib.gzipSync(bytes, { level: 1 }))]),
  'chwiki from zst': async () => conforms('chwiki', [save('chwiki.zst', await zstd(bytes))]),
  'chwiki from 7z': () => conforms('chwiki', [archive]),
  'chwiki from plain XML': () => conforms('chwiki', [plain]),
  'chwiki shuffled over three files': () =>
    conforms(
      'chwiki',
      scatter(xml).map((part, i) => save(`part-${i}.xml`, part)),
    ),
  'chwiki on one thread and on two': () => threadsAgree(plain),
  'chwiki restored, as saxes reads it': () => restoresEveryVersion(plain, xml),
  'chwiki, search syntax': async () => replay('check.py', 'expected-2/chwiki-syntax.json', await build([plain])),
  'chwiki, sentences as they read': async () => replay('check_reading.py', 'reading/chwiki.json', await build([plain])),
  'chwiki in ten instalments': async () =>
    replay('check.py', 'expected-2/chwiki.json', await inTenInstalments(vedic, xml, work)),
  'chwiki upgraded': async () =>
    replay(
      'check.py',
      'expected-2/chwiki.json',
      await upgraded(vedic, path.join(shared, 'released/format-1/chwiki'), work),
    ),
  aawiki: () => conforms('aawiki', [aawiki]),
  'aawiki, search syntax': async () => replay('check.py', 'expected-2/aawiki-syntax.json', await build([aawiki])),
  'authors of simulated edits': async () => {
    const index = await build([path.join(shared, 'conformance/authors/simulated.xml.7z')]);
    return replay('check_authors.py', 'authors/simulated.json', index, '98');
  },
};
for (const format of fs.readdirSync(path.join(shared, 'released')).filter((name) => name.startsWith('format-'))) {
  for (const corpus of fs.readdirSync(path.join(shared, 'released', format)))
    checks[`${corpus} as released in ${format}, read-only`] = () => answersAsReleased(format, corpus);
}
for (const name of fs.readdirSync(path.join(corpora, 'samples'))) {
  const [sample] = name.split('.xml');
  checks[sample] = sample === 'stub' ? refusesStub : () => conforms(sample, [path.join(corpora, 'samples', name)]);
}

await new PQueue({ concurrency: os.availableParallelism() }).addAll(
  Object.entries(checks).map(([name, check]) => async () => {
    try {
      console.log(`ok      ${name}: ${await check()}`);
    } catch (error) {
      const { stdout = '', message } = error as Error & { stdout?: string };
      console.log(`FAILED  ${name}: ${stdout}${message}`);
      process.exitCode = 1;
    }
  }),
);
