// The model is slow, and a fault in pruning shows in few queries. So many more are compared with a search that counts.
import assert from 'node:assert/strict';
import { open } from '@vedic/query';
import { property } from '../support/seeded.js';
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
