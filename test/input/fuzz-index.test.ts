// Checksums catch chance damage before any decoder sees it. Here they are made right again, so the decoders are reached.
import assert from 'node:assert/strict';
import path from 'node:path';
import { mock, test } from 'node:test';
import vm from 'node:vm';
import zlib from 'node:zlib';
import { VedicError } from '@vedic/common';
import { open } from '@vedic/query';
import { Lexicon } from '../../packages/segment/src/lexicon.js';
import { Texts } from '../../packages/segment/src/texts.js';
import { reseal, takeApart } from '../crash/reseal.js';
import { randomDumps, randomPages } from '../model/random-wiki.js';
import { buildDumps, tempFolder, withIndex } from '../support/build.js';
import { property, Random } from '../support/seeded.js';

/** Far more than an index of some kilobytes can need: beyond these, the reader is taken to have run away. */
const HANG_MS = 30_000;
const MAX_GROWTH_BYTES = 128 << 20;

/** The kernels made since the last question began. No counter of Node's follows their memory. */
let kernels = [];
WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(...args) {
    super(...args);
    kernels.push({ memory: this.exports.memory, before: this.exports.memory.buffer.byteLength });
  }
};

function sampleOf(folder) {
  const wordsOf = (index, title) =>
    index.history(title).versions.flatMap(({ revisionId }) => index.revision(revisionId).text?.match(/[a-z]+/g) ?? []);
  const pages = withIndex(folder, (index) =>
    [...index.pagesAll()].map(({ title }) => ({ title, words: ['the', ...wordsOf(index, title)] })),
  );
  return { pages, parts: takeApart(folder) };
}

async function buildSample(random) {
  const shapes = [60, 1, 3, 9, 20, 2, 5, 4].map((versions) => ({ versions, words: 25 }));
  const dumps = randomDumps(random, randomPages(random, shapes));
  return sampleOf((await buildDumps(dumps, { chunkSize: 3 }, { runVersions: 40 })).out);
}

const current = await buildSample(new Random(5));
const samples = [current, current, sampleOf(path.join(import.meta.dirname, '../compatibility/format-1'))];
const folder = tempFolder();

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
function interrogate(random, { pages }) {
  kernels = [];
  const before = process.memoryUsage().arrayBuffers;
  const attempt = (call) => {
    try {
      return call();
    } catch (error) {
      if (!(error instanceof VedicError)) throw error;
      return null;
    } finally {
      assert.ok(process.memoryUsage().arrayBuffers - before < MAX_GROWTH_BYTES, 'a huge buffer was allocated');
      for (const kernel of kernels)
        assert.ok(kernel.memory.buffer.byteLength - kernel.before < MAX_GROWTH_BYTES, "a kernel's memory ran away");
    }
  };
  const askAll = (index) => {
    for (const { title, words } of random.shuffled(pages).slice(0, 3)) {
      const start = random.int(0, words.length - 1);
      const terms = words.slice(start, start + random.int(1, 3));
      const phrase = `"${terms.join(' ')}"`;
      const query = random.pick([
        terms.join(' '),
        terms.join(' OR '),
        phrase,
        `${phrase}~3`,
        `${phrase}~99`,
        `*${terms[0][0]}*`,
      ]);
      const scope = random.pick([{}, { latest: true }, { at: '2007' }, { sort: 'oldest' }, { page: title }]);
      const filter = random.pick([{}, { skipReverted: true }, { gone: true }, { namespaces: [0] }]);
      attempt(() => index.search(query, { snippets: true, limit: 3, ...scope, ...filter }));
      attempt(() => [...index.searchAll(query)]);
      attempt(() => index.blame(query));
      attempt(() => index.trend(query, { occurrences: true }));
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

function withMock(owner, method, replace, use) {
  const original = owner[method];
  const mocked = mock.method(owner, method, function (...args) {
    return replace(original.apply(this, args));
  });
  try {
    return use(mocked.mock);
  } finally {
    mock.reset();
  }
}

property('a scrambled section gives answers or a VedicError', 150, (random) => {
  const sample = random.pick(samples);
  const { sections } = sample.parts;
  const decodedInKernel = ['postings', 'timelines', 'versions', 'weaves', 'runs'].filter((name) => name in sections);
  const name = random.pick([...Object.keys(sections), ...decodedInKernel, ...decodedInKernel]);
  reseal(folder, { ...sample.parts, sections: { ...sections, [name]: scramble(random, sections[name]) } });
  interrogate(random, sample);
});

property('a block that unpacks to scrambled bytes gives answers or a VedicError', 40, (random) => {
  const sample = random.pick(samples);
  reseal(folder, sample.parts);
  const harm = (bytes) => (random.chance(0.4) ? scramble(random, bytes) : bytes);
  withMock(zlib, 'brotliDecompressSync', harm, (calls) => {
    interrogate(random, sample);
    assert.ok(calls.callCount() > 0, 'no block was unpacked');
  });
});

property('a manifest with a wrong value gives answers or a VedicError', 40, (random) => {
  const sample = random.pick(samples);
  const { format, ...members } = sample.parts.manifest;
  const manifest = structuredClone(members);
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
  reseal(folder, { ...sample.parts, manifest: { format, ...manifest } });
  interrogate(random, sample);
});

test('the fuzzer notices a reader that trips over its own feet, and a kernel whose memory runs away', () => {
  reseal(folder, current.parts);
  const fails = (error) => () => assert.throws(() => interrogate(new Random(1), current), error);
  withMock(Lexicon.prototype, 'find', () => null.postings, fails(TypeError));
  const swell = (weave) => kernels[0].memory.grow(MAX_GROWTH_BYTES >> 16) && weave;
  withMock(Texts.prototype, 'weave', swell, fails(/a kernel's memory ran away/));
});
