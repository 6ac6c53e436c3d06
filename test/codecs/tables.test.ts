import assert from 'node:assert/strict';
import { B, countBlocks, findBlock, K1, LABELS, LEXICON, RATIO_SCALE, SortedBlock } from '@vedic/common';
import { property } from '../support/seeded.js';
import { boundOf, highestFrequency, impactOf, Sections, writeSortedTable } from './kernel.js';

const BASES = [0, 2 ** 31 - 100, 2 ** 32 - 100, 2 ** 47];

property('a sorted table finds the first entry at or after any key, also at offsets past 2^32', 25, (random) => {
  const layout = random.pick([LEXICON, LABELS]);
  const stems = random.list(random.skewed(1, 30), () => 'é'.repeat(random.pick([0, 0, 7, 8, 63, 64, 200])));
  const randomKey = () =>
    Buffer.from(
      random.pick(stems) + random.list(random.skewed(0, 20), () => random.pick([...'ab\0\uffff𠀀'])).join(''),
    );
  const entries = random
    .list(random.pick([1, 255, 256, 257, 513, 2000]), randomKey)
    .sort(Buffer.compare)
    .map((key) => ({ key, values: random.list(layout.columns, () => random.skewed(0, 2 ** 40)) }));
  const sections = new Sections({ [layout.data]: random.pick(BASES) });
  writeSortedTable(sections, layout, entries);

  const blocks = random.list(countBlocks(sections, layout), (number) => new SortedBlock(sections, layout, number));
  const read = blocks.map((block) =>
    random.list(block.count, (i) => ({ key: block.keyAt(i), values: block.columns.map((column) => column[i]) })),
  );
  assert.deepEqual(read.flat(), entries);
  for (const key of [...random.list(30, randomKey), ...read.flatMap((block) => [block[0].key, block.at(-1).key])]) {
    const number = findBlock(sections, layout, key);
    const found = read.slice(0, number).flat().length + blocks[number].seek(key);
    assert.equal(found, entries.filter((entry) => entry.key.compare(key) < 0).length);
  }
});

property("an impact bounds the score of a posting's versions under any average length", 3000, (random) => {
  const average = random.skewed(1, 1e6) / random.pick([1, 7, 1000]);
  const versions = random
    .list(random.int(1, 4), () => random.skewed(1, 1e6))
    .map((tf) => ({ tf, length: tf + random.skewed(0, 1e7) }));
  const highest = Math.max(...versions.map(({ tf }) => tf));
  const ratio = Math.min(...versions.map(({ tf, length }) => Math.floor((RATIO_SCALE * length) / tf)));
  const growth = random.pick([1, 1, 0.01, 0.9, 1.1, 100]);
  const bound = boundOf(impactOf(highest, ratio, average), growth);
  for (const { tf, length } of versions) {
    assert.ok(tf <= highestFrequency(impactOf(highest, ratio, average), K1 * (1 - B + (B * length) / average)));
    assert.ok((tf * (K1 + 1)) / (tf + K1 * (1 - B + (B * length) / (average * growth))) <= bound);
  }
});
