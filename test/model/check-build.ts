import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { open } from '@vedic/query';
import { build } from '../../packages/coordinator/src/build.js';
import { Search } from '../../packages/query/src/questions/search/search.js';
import { inProcess, tempFolder } from '../support/build.js';
import { checkBlame } from './check-blame.js';
import { checkDiff, checkHistory, checkTexts } from './check-pages.js';
import { checkSearch, checkTrend } from './check-search.js';
import { NaiveWiki } from './naive-wiki.js';
import { randomDumps } from './random-wiki.js';

export function randomFormat(random) {
  return { blockWidth: random.int(2, 8), chunkSize: random.skewed(2, 130), fragmentSize: random.skewed(8, 200) };
}

/** Returns the index's folder, and the ids of the tasks that made it. */
export async function buildPages(random, pages, options, tuning) {
  const folder = tempFolder();
  const inputs = randomDumps(random, pages).map((dump, i) => {
    fs.writeFileSync(path.join(folder, `${i}.xml`), dump);
    return path.join(folder, `${i}.xml`);
  });
  const tasks = [];
  const run = async (task, context) => {
    const result = await inProcess.run(task, context);
    tasks.push({ id: task.id, kind: task.kind, result });
    return result;
  };
  const out = path.join(folder, 'index');
  await build({ inputs, out, ...options }, { executor: { ...inProcess, run }, tuning });
  return { out, tasks };
}

/** The pages that the build options keep, with the ids that the index made up where the dump had none. */
function keptPages(pages, { namespaces, skipRedirects, maxVersions = Infinity }, index) {
  return pages
    .filter((page) => (namespaces?.includes(page.namespace) ?? true) && !(skipRedirects && page.isRedirect))
    .map((page) => {
      const { pageId, versions } = index.history(page.title);
      const named = (version, i) => ({ ...version, id: version.id ?? versions[i].revisionId });
      return { ...page, id: page.id ?? pageId, versions: page.versions.slice(-maxVersions).map(named) };
    });
}

/** `searchAll` with passes so short that a small wiki needs several. */
function searchInPasses(index, query, options, passHits) {
  const { all } = Search.prototype;
  Search.prototype.all = function () {
    return all.call(this, passHits);
  };
  try {
    return index.searchAll(query, options);
  } finally {
    Search.prototype.all = all;
  }
}

/** Compares every kind of answer with the model's, and returns what each query met. */
export function checkIndex(random, folder, pages, options, queries) {
  const index = open(folder, { cacheBytes: random.pick([undefined, undefined, 400_000]) });
  const starved = open(folder, { cacheBytes: random.pick([0, 20_000]) });
  try {
    const wiki = new NaiveWiki(keptPages(pages, options, index));
    const stats = wiki.stats();
    assert.deepEqual(index.stats(), { ...index.stats(), ...stats });
    assert.equal(index.verify().versions, stats.versions);
    for (const page of wiki.pages) {
      checkHistory(random, page, index);
      checkTexts(random, page, index);
    }
    return random.list(wiki.known.length > 0 ? queries : 0, (number) => {
      const asked = number < 4 ? starved : index;
      if (number % 3 === 0) {
        checkBlame(random, wiki, asked);
        checkTrend(random, wiki, asked);
        checkDiff(random, wiki, asked);
      }
      return checkSearch(random, wiki, asked, (...question) => searchInPasses(asked, ...question));
    });
  } finally {
    index.close();
    starved.close();
  }
}
