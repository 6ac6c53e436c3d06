// Checksums catch chance damage before any decoder sees it. Here they are made right again, so the decoders are reached.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { mock } from 'node:test';
import vm from 'node:vm';
import zlib from 'node:zlib';
import * as common from '@vedic/common';
import { open } from '@vedic/query';
import { randomDumps, randomPages } from '../model/random-wiki.js';
import { buildDumps, tempFolder } from '../support/build.js';
import { property, Random } from '../support/seeded.js';

const { MANIFEST_FILE, SECTIONS, VedicError } = common;
/** Far more than an index of some kilobytes can need: beyond these, the reader is taken to have run away. */
const HANG_MS = 30_000;
const MAX_GROWTH_BYTES = 128 << 20;

async function buildSample(random) {
  const pages = randomPages(
    random,
    [60, 1, 3, 9, 20, 2, 5, 4].map((versions) => ({ versions, words: 25 })),
  );
  const { out } = await buildDumps(randomDumps(random, pages), { chunkSize: 3 }, { runVersions: 40 });
  const manifest = common.decodeManifest(common.readManifestBytes(out), MANIFEST_FILE);
  const file = new common.SegmentReader(out, manifest.segments[0], manifest.format, 1 << 20);
  const sections = Object.fromEntries(SECTIONS.map((name) => [name, file.read(name, 0, file.sizeOf(name))]));
  file.close();
  return { pages, manifest, sections };
}

const sample = await buildSample(new Random(5));
const folder = tempFolder();

function publish(manifest, sections) {
  const { id } = sample.manifest.segments[0];
  const written = [];
  const writer = new common.SegmentWriter(id, (bytes) => written.push(Buffer.from(bytes)));
  for (const name of SECTIONS) writer.write(sections[name]);
  writer.finish();
  fs.writeFileSync(path.join(folder, common.segmentFileName(id)), Buffer.concat(written));
  fs.writeFileSync(path.join(folder, MANIFEST_FILE), common.encodeManifest(manifest));
}

function scramble(random, original) {
  const bytes = Buffer.from(original);
  for (let faults = random.skewed(1, 8); faults > 0 && bytes.length > 0; faults--) {
    const at = random.pick([random.int, random.skewed]).call(random, 0, bytes.length - 1);
    if (random.chance(0.6)) bytes[at] ^= 1 << random.int(0, 7);
    else bytes.fill(random.pick([0, 255, random.int(0, 255)]), at, Math.min(bytes.length, at + random.skewed(1, 9)));
  }
  return bytes;
}

/** Asks everything of the index. Any answer will do, and so will a VedicError. */
function interrogate(random) {
  const before = process.memoryUsage().arrayBuffers;
  const attempt = (call) => {
    try {
      return call();
    } catch (error) {
      if (!(error instanceof VedicError)) throw error;
      return null;
    } finally {
      assert.ok(process.memoryUsage().arrayBuffers - before < MAX_GROWTH_BYTES, 'a huge buffer was allocated');
    }
  };
  const askAll = (index) => {
    for (const { title, versions } of random.shuffled(sample.pages).slice(0, 3)) {
      const terms = common.CURRENT_FORMAT.tokenRule
        .tokenize(random.pick(versions).text ?? '')
        .slice(0, random.int(1, 3));
      const query = random.pick([terms.join(' '), terms.join(' OR '), `"${terms.join(' ')}"`]);
      const scope = random.pick([{}, { latest: true }, { at: '2007' }, { sort: 'oldest' }, { page: title }]);
      attempt(() => index.search(query, { snippets: true, limit: 3, ...scope }));
      attempt(() => [...index.searchAll(query)]);
      attempt(() => index.blame(query));
      attempt(() => index.trend(query));
      attempt(() => index.revision({ page: title }));
      const history = attempt(() => index.history(title));
      attempt(() => index.diff(random.pick(history?.versions ?? [])?.revisionId ?? 1));
    }
    attempt(() => index.stats());
    attempt(() => index.verify());
  };
  const index = attempt(() => open(folder));
  try {
    if (index) vm.runInNewContext('run()', { run: () => askAll(index) }, { timeout: HANG_MS });
  } finally {
    index?.close();
  }
}

property('a scrambled section gives answers or a VedicError', 120, (random) => {
  const name = random.pick([...SECTIONS, 'postings', 'timelines', 'weaves', 'runs']);
  publish(sample.manifest, { ...sample.sections, [name]: scramble(random, sample.sections[name]) });
  interrogate(random);
});

property('a block that unpacks to scrambled bytes gives answers or a VedicError', 40, (random) => {
  publish(sample.manifest, sample.sections);
  const unpack = zlib.brotliDecompressSync;
  const mocked = mock.method(zlib, 'brotliDecompressSync', (...args) =>
    random.chance(0.4) ? scramble(random, unpack(...args)) : unpack(...args),
  );
  try {
    interrogate(random);
    assert.ok(mocked.mock.callCount() > 0, 'no block was unpacked');
  } finally {
    mock.reset();
  }
});

property('a manifest with a wrong value gives answers or a VedicError', 40, (random) => {
  const manifest = structuredClone(sample.manifest);
  const [segment] = manifest.segments;
  const owner = random.pick([
    manifest,
    manifest.site,
    segment,
    segment,
    segment.counts,
    segment.counts,
    segment.sections,
  ]);
  const key = random.pick(Object.keys(owner));
  owner[key] = random.pick([0, 1, -1, 1.5, 2 ** 31, 2 ** 53, null, 'x', [], Number(owner[key]) + 1]);
  publish(manifest, sample.sections);
  interrogate(random);
});
