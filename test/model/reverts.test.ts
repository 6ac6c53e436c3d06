import assert from 'node:assert/strict';
import { document, page } from '../input/dumps.js';
import { buildDumps, withIndex } from '../support/build.js';
import { property } from '../support/seeded.js';
import { timestampOf } from './random-wiki.js';

/** From the newest version back, each revert that comes soon marks the versions that it undoes. */
function naiveMarks(texts: string[], times: string[]): boolean[] {
  const marks = texts.map(() => false);
  for (let i = texts.length - 1; i > 0; i--) {
    const first = texts.lastIndexOf(texts[i], i - 1) + 1;
    const isSoon = i - first <= 15 && Date.parse(times[i]) - Date.parse(times[first]) <= 30 * 86400_000;
    if (!marks[i] && first > 0 && isSoon) marks.fill(true, first, i);
  }
  return marks;
}

property(
  'hits and histories are reverted exactly where the model says so, in edit wars across runs',
  8,
  async (random) => {
    const [texts, times] = [[], []];
    for (let i = 0, time = 0; i < 250; i++) {
      const back = random.pick([0, 0, 0, 0, 0, 1, 2, 2, 3, 15, 16, 17]);
      texts.push(texts[i - back] ?? `word ${i}`);
      times.push(timestampOf((time += random.pick([60, 60, 60, 60, 60, 20 * 86400]))));
    }
    const revisions = texts.map(
      (text, i) => `<revision><id>${i + 1}</id><timestamp>${times[i]}</timestamp><text>${text}</text></revision>`,
    );
    const { out } = await buildDumps(
      [document(page(1, 'War', ...revisions))],
      {},
      { runVersions: random.skewed(1, 120) },
    );
    const expected = naiveMarks(texts, times);
    withIndex(out, (index) => {
      for (const i of random.shuffled([...times.keys()]))
        assert.equal(index.search('word', { at: times[i] }).hits[0].reverted, expected[i], `version ${i}`);
    });
    withIndex(out, (index) =>
      assert.deepEqual(
        index.history('War').versions.map(({ reverted }) => reverted),
        expected,
      ),
    );
  },
);
