import assert from 'node:assert/strict';
import { document, page } from '../input/dumps.js';
import { buildDumps, withIndex } from '../support/build.js';
import { property } from '../support/seeded.js';
import { timestampOf } from './random-wiki.js';

property('a hit is reverted exactly where the history says so, in edit wars across runs', 8, async (random) => {
  const [texts, times] = [[], []];
  for (let i = 0, time = 0; i < 250; i++) {
    const back = random.pick([0, 0, 0, 0, 0, 1, 2, 2, 3, 15, 16, 17]);
    texts.push(texts[i - back] ?? `word ${i}`);
    times.push(timestampOf((time += random.pick([60, 60, 60, 60, 60, 20 * 86400]))));
  }
  const revisions = texts.map(
    (text, i) => `<revision><id>${i + 1}</id><timestamp>${times[i]}</timestamp><text>${text}</text></revision>`,
  );
  const { out } = await buildDumps([document(page(1, 'War', ...revisions))], {}, { runVersions: random.int(30, 120) });
  withIndex(out, (index) => {
    const expected = index.history('War').versions.map(({ reverted }) => reverted);
    assert.deepEqual(
      times.map((at) => index.search('word', { at }).hits[0].reverted),
      expected,
    );
  });
});
