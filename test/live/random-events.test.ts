// Random runs of events on a few titles, so that several meet on one page between two updates.
import assert from 'node:assert/strict';
import { Random } from '../support/seeded.js';
import { buildFrom, updateFrom } from './fetching.js';
import { assertSameAsDump } from './same-answers.js';
import { oldPages, testsOnWiki } from './scratch-wiki.js';

const TITLES = ['Apple', 'Pear', 'Plum', 'Talk:Apple'];
const FILTERS = [{}, { maxVersions: 2, namespaces: [0], skipRedirects: true }];
const { VEDIC_SEED = 1, VEDIC_ROUNDS = 6 } = process.env;

function randomEvent(random, highestId) {
  const [title, other] = random.shuffled(TITLES);
  const words = () => random.list(3, () => random.pick(['green', 'apple', 'pear', 'plum', 'secret'])).join(' ');
  const parts = random.pick(['content', 'user', 'comment', 'content|user']);
  return random.pick([
    { action: 'edit', title, text: words() },
    { action: 'edit', title, text: words() },
    { action: 'edit', title, text: `#REDIRECT [[${other}]]` },
    { action: 'move', from: title, to: other, ...(random.chance(0.5) && { noredirect: 1 }) },
    { action: 'delete', title },
    { action: 'undelete', title },
    { action: 'mergehistory', from: title, to: other },
    {
      action: 'revisiondelete',
      type: 'revision',
      ids: random.int(2, highestId),
      [random.pick(['hide', 'hide', 'show'])]: parts,
    },
    {
      action: 'import',
      interwikiprefix: 'old',
      xml: new File([oldPages({ [title]: random.list(2, words) })], 'old.xml'),
    },
  ]);
}

testsOnWiki('en')('after random events, an index is what a build of the dump is', async (wiki) => {
  const random = new Random(Number(VEDIC_SEED));
  const indexes = [];
  for (const filter of FILTERS) indexes.push(await buildFrom(wiki.url, filter));
  let happened = 0;
  for (let round = 0; round < Number(VEDIC_ROUNDS); round++) {
    // The wiki refuses many, such as the deletion of a page that is not there.
    for (let left = random.int(1, 12); left > 0; left--)
      if (!(await wiki.tryApi(randomEvent(random, happened + 2))).error) happened++;
    const dump = await wiki.dump();
    for (const [i, filter] of FILTERS.entries()) {
      await updateFrom(indexes[i]);
      await assertSameAsDump(indexes[i], { dump: () => dump }, filter);
    }
  }
  assert.ok(happened > VEDIC_ROUNDS);
});
