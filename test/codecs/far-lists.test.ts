import assert from 'node:assert/strict';
import { test } from 'node:test';
import { OFFSET_BYTES, PAGE_DATA, SKIP_CHUNK, SKIP_ROW_BYTES, TERM_BLOCK_ROW } from '@vedic/common';
import { reseal, takeApart } from '../crash/reseal.js';
import { randomDumps, randomPages } from '../model/random-wiki.js';
import { buildDumps, tempFolder, withIndex } from '../support/build.js';
import { Random } from '../support/seeded.js';

function withOffsetsRaised(table, rowBytes, field, by) {
  const rows = Buffer.from(table);
  for (let at = field; at < rows.length; at += rowBytes)
    rows.writeUIntLE(rows.readUIntLE(at, OFFSET_BYTES) + by, at, OFFSET_BYTES);
  return rows;
}

test('lists, and all the sections after them, are read where they lie past 4 GiB', async () => {
  const random = new Random(1);
  const pages = randomPages(
    random,
    random.list(40, () => ({ versions: random.int(1, 5), words: 60 })),
  );
  const { out } = await buildDumps(randomDumps(random, pages), { chunkSize: 4 });
  const ask = (index) =>
    ['the', 'the of', '"of the" OR a'].map((query) => [
      index.search(query, { count: true, snippets: true }).hits,
      index.trend(query),
    ]);
  const expected = withIndex(out, ask);
  assert.ok(expected.every(([hits]) => hits.length === 10));

  const { manifest, sections, ...parts } = takeApart(out);
  const [info] = manifest.segments;
  // The first hole leaves the lists astride 2^32, and the second puts them all far past it.
  for (const gap of [2 ** 32 - sections.postings.length / 2, 2 ** 37]) {
    const holePages = Math.floor(gap / PAGE_DATA);
    const shift = Math.floor(gap);
    const folder = tempFolder();
    reseal(folder, {
      ...parts,
      manifest: {
        ...manifest,
        segments: [{ ...info, sections: { ...info.sections, postings: info.sections.postings + shift } }],
      },
      sections: {
        ...sections,
        termBlocks: withOffsetsRaised(sections.termBlocks, TERM_BLOCK_ROW.bytes, TERM_BLOCK_ROW.postings, shift),
        skips: withOffsetsRaised(sections.skips, SKIP_ROW_BYTES, SKIP_CHUNK, shift),
        postings: [holePages, Buffer.alloc(shift - holePages * PAGE_DATA), sections.postings],
      },
    });
    assert.deepEqual(withIndex(folder, ask), expected);
  }
});
