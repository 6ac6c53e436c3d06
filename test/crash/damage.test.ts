import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { decodeManifest, encodeManifest, VedicError } from '@vedic/common';
import { property } from '../support/seeded.js';
import { tempFolder, withIndex } from '../support/build.js';
import { newDump, newOut, run, segmentIn } from './fixture.js';
import { reseal, takeApart } from './reseal.js';

const out = newOut();
await run(newDump(30), out, { chunkSize: 8 });
const [manifestFile, segmentFile] = [path.join(out, 'manifest.json'), segmentIn(out)];
const [manifestBytes, segmentBytes] = [manifestFile, segmentFile].map((file) => fs.readFileSync(file));
const manifest = decodeManifest(manifestBytes, manifestFile);

const QUESTIONS = [
  (index) => index.search('ba be', { count: true, limit: 3 }).hits,
  (index) => index.search('"ba be" OR zu -xa', { at: '2005-06', limit: 3 }).hits,
  (index) => index.blame('be bi'),
  (index) => index.history('Page 7'),
  (index) => index.revision(150),
  (index) => index.diff(20),
  (index) => index.trend('ca'),
  (index) => index.stats(),
];
const answers = QUESTIONS.map((ask) => withIndex(out, ask));
const verify = () => withIndex(out, (index) => index.verify());

function withBytes(file, bytes, check) {
  const original = fs.readFileSync(file);
  fs.writeFileSync(file, bytes);
  try {
    return check();
  } finally {
    fs.writeFileSync(file, original);
  }
}

function flipped(bytes, at, bit) {
  const copy = Buffer.from(bytes);
  copy[at] ^= 1 << bit;
  return copy;
}

function outcomeOf(action) {
  try {
    return action();
  } catch (error) {
    return error instanceof VedicError ? error.code : error;
  }
}

property('500 flips and cuts: verify names each, and every answer is right or refused', 1, (random) => {
  const seen = { right: 0, refusedAfterOpening: 0 };
  for (let round = 0; round < 500; round++) {
    const [file, bytes] = random.chance(0.2) ? [manifestFile, manifestBytes] : [segmentFile, segmentBytes];
    const at = random.int(0, bytes.length - 1);
    const isCut = random.chance(0.25);
    const code = isCut ? 'INDEX_TRUNCATED' : 'INDEX_DAMAGED';
    withBytes(file, isCut ? bytes.subarray(0, at) : flipped(bytes, at, random.int(0, 7)), () => {
      assert.throws(verify, { code, message: new RegExp(path.basename(file)) }, `${file} at ${at}`);
      const opened = outcomeOf(() =>
        withIndex(out, (index) => {
          QUESTIONS.forEach((ask, i) => {
            const outcome = outcomeOf(() => ask(index));
            assert.ok(outcome === code || isDeepStrictEqual(outcome, answers[i]), `question ${i}, ${file} at ${at}`);
            seen[outcome === code ? 'refusedAfterOpening' : 'right']++;
          });
        }),
      );
      if (opened !== undefined) assert.equal(opened, code);
    });
  }
  assert.ok(seen.right > 100 && seen.refusedAfterOpening > 100, JSON.stringify(seen));
});

test('every flip of the manifest is damage, every cut a truncation, and only a sealed newer format is too new', () => {
  const verdict = (bytes) => outcomeOf(() => decodeManifest(bytes, manifestFile));
  for (let at = 0; at < manifestBytes.length; at++) {
    assert.equal(verdict(manifestBytes.subarray(0, at)), 'INDEX_TRUNCATED', `cut at ${at}`);
    for (let bit = 0; bit < 8; bit++) assert.equal(verdict(flipped(manifestBytes, at, bit)), 'INDEX_DAMAGED', `${at}`);
  }
  const text = manifestBytes.toString();
  for (const harmed of [`${text}\n`, text.replaceAll('\n', '\r\n'), '\0'.repeat(text.length), '{"name": "app"}'])
    assert.equal(verdict(Buffer.from(harmed)), 'INDEX_DAMAGED');
  withBytes(manifestFile, encodeManifest({ ...manifest, format: { version: 99 } }), () =>
    assert.throws(verify, { code: 'INDEX_TOO_NEW', message: /Upgrade vedic/ }),
  );
});

test('pages that are zeroed, swapped or added are damage', () => {
  const page = (number) => segmentBytes.subarray(number * 8192, (number + 1) * 8192);
  const rest = segmentBytes.subarray(3 * 8192);
  for (const parts of [
    [page(0), Buffer.alloc(8192), page(2), rest],
    [page(0), page(2), page(1), rest],
    [segmentBytes, page(1)],
  ])
    withBytes(segmentFile, Buffer.concat(parts), () => assert.throws(verify, { code: 'INDEX_DAMAGED' }));
});

const [info] = manifest.segments;
const parts = takeApart(out);
const { sections } = parts;

/** The segment with some sections replaced, and every checksum right. */
function resealed(replaced) {
  const folder = tempFolder();
  reseal(folder, { ...parts, sections: { ...sections, ...replaced } });
  return fs.readFileSync(segmentIn(folder));
}

property('verify catches lists that disagree with the text under right checksums', 1, (random) => {
  assert.deepEqual(resealed({}), segmentBytes);
  const messages = [];
  for (let round = 0; round < 40; round++) {
    const name = random.pick(['postings', 'postings', 'postings', 'terms', 'weaves', 'titles', 'revisions']);
    const at = random.int(0, sections[name].length - 1);
    withBytes(segmentFile, resealed({ [name]: flipped(sections[name], at, random.int(0, 7)) }), () => {
      try {
        verify();
      } catch (error) {
        assert.ok(error.code === 'INDEX_DAMAGED', `${name} at ${at}: ${error.stack}`);
        return messages.push(error.message);
      }
      // Padding, or a score bound that became looser.
      return assert.deepEqual(
        QUESTIONS.map((ask) => withIndex(out, ask)),
        answers,
      );
    });
  }
  assert.ok(messages.length >= 28, `${messages.length} of 40`);
  assert.ok(messages.some((message) => /positions disagree with the stored text/.test(message)));
  assert.ok(!messages.some((message) => /checksum/.test(message)));
});

test("verify catches a manifest's wrong counts", () => {
  for (const name of ['pages', 'versions', 'tokens']) {
    const segments = [{ ...info, counts: { ...info.counts, [name]: info.counts[name] + 1 } }];
    withBytes(manifestFile, encodeManifest({ ...manifest, segments }), () =>
      assert.throws(verify, new RegExp(`count of ${name} is wrong`)),
    );
  }
});
