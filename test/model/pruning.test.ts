// The model is slow, and a fault in pruning shows in few queries. So many more are compared with a search that counts.
import assert from 'node:assert/strict';
import { open } from '@vedic/query';
import { buildDumps } from '../support/build.js';
import { property, Random } from '../support/seeded.js';
import { buildPages } from './check-build.js';
import { NaiveWiki } from './naive-wiki.js';
import { randomQuery, randomScope } from './random-questions.js';
import { randomPages } from './random-wiki.js';

property('pruning never changes the hits, nor counts a page that does not match', 3, async (random) => {
  const shapes = random.list(250, () => ({ versions: random.skewed(1, 5), words: random.skewed(1, 100) }));
  const pages = randomPages(random, shapes);
  const { out } = await buildPages(
    random,
    pages,
    { chunkSize: random.skewed(2, 30) },
    { runVersions: random.int(1, 5) },
  );
  const index = open(out);
  const wiki = new NaiveWiki(pages);
  let pruned = 0;
  for (let i = 0; i < 400; i++) {
    const { text } = randomQuery(random, wiki, random.pick([0.9, 1]), [0, 1, 2, 3, 5]);
    const options = {
      ...(random.chance(0.3) && randomScope(random, wiki).scope),
      limit: random.skewed(1, 20),
      rerank: 0,
    };
    const [quick, counted] = [false, true].map((count) => index.search(text, { ...options, count }));
    const question = JSON.stringify([text, options]);
    assert.deepEqual(quick.hits, counted.hits, question);
    assert.ok(quick.totalIsExact ? quick.total === counted.total : quick.total <= counted.total, question);
    if (quick.total < counted.total) pruned++;
  }
  assert.ok(pruned > 40, 'few queries were pruned');
  index.close();
});

property(
  'among thousands of short pages, pruning keeps the hits of rare words, common words and wildcards',
  3,
  async (drawn) => {
    // Shrinking so many draws would take too long.
    const random = new Random(drawn.int(0, 1e6));
    const word = () => `w${random.skewed(1, 2000)}`;
    const page = (id) => {
      let text = '';
      const revisions = random.list(random.skewed(1, 2), (number) => {
        text += ` ${random.list(random.skewed(1, 12), word).join(' ')}`;
        const time = `${2000 + 10 * number + random.int(0, 9)}-01-01T00:00:00Z`;
        return `<revision><id>${2 * id + number}</id><timestamp>${time}</timestamp><text>${text}</text></revision>`;
      });
      return `<page><title>P${id}</title><ns>0</ns><id>${id}</id>${revisions.join('')}</page>`;
    };
    const dump = `<mediawiki>${random.list(9000, (i) => page(i + 1)).join('')}</mediawiki>`;
    let pruned = 0;
    // Chunks of 4 make lists of hundreds of skip rows, and those of 1024 windows of thousands of runs.
    for (const chunkSize of [4, random.pick([128, 1024])]) {
      const index = open((await buildDumps([dump], { chunkSize })).out, { cacheBytes: random.pick([200_000, 1e8]) });
      for (let i = 0; i < 150; i++) {
        const common = () => `w${random.skewed(1, 60)}`;
        const text = random.pick([
          common(),
          `${word()} ${common()}`,
          `${common()} ${common()} ${common()}`,
          `${common()} ${word()}*`,
        ]);
        const options = {
          ...(random.chance(0.4) && { at: `${random.int(2001, 2019)}` }),
          limit: random.skewed(1, 10),
          rerank: 0,
        };
        const [quick, counted] = [false, true].map((count) => index.search(text, { ...options, count }));
        const { hits } = index.search(text, { ...options, limit: 9000 });
        assert.deepEqual(quick.hits, hits.slice(0, options.limit), JSON.stringify([text, options]));
        assert.equal(counted.total, hits.length);
        if (quick.total < counted.total) pruned++;
      }
      index.close();
    }
    assert.ok(pruned > 100, 'few queries were pruned');
  },
);

property('a cache with room for the edges of fragments, but few weaves, finds the same phrases', 3, async (random) => {
  const shapes = random.list(50, () => ({ versions: random.int(2, 10), words: random.int(200, 400) }));
  const pages = randomPages(random, shapes);
  const { out } = await buildPages(random, pages, { fragmentSize: random.pick([8, 16, 32]) }, {});
  const [roomy, tight] = [open(out), open(out, { cacheBytes: 120_000 })];
  const wiki = new NaiveWiki(pages);
  let found = 0;
  for (let i = 0; i < 300; i++) {
    const { text } = randomQuery(random, wiki, 0);
    const options = { ...(random.chance(0.5) && randomScope(random, wiki).scope), limit: 50, count: true };
    const { hits } = roomy.search(text, options);
    assert.deepEqual(tight.search(text, options).hits, hits, JSON.stringify([text, options]));
    if (hits.length > 0) found++;
  }
  assert.ok(found > 60, 'few phrases were found');
  roomy.close();
  tight.close();
});
