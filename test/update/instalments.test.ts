import assert from 'node:assert/strict';
import { checkIndex, randomFormat } from '../model/check-build.js';
import { dumpXml, pageXml, randomPages } from '../model/random-wiki.js';
import { withIndex } from '../support/build.js';
import { property } from '../support/seeded.js';
import { assertAnswersAsFresh, built, save, updated } from './fixture.js';

/** The first page is in every first dump and passes every filter, since a build needs some text. */
function randomWiki(random) {
  const shapes = random.list(random.int(2, 14), () => ({
    versions: random.skewed(1, 25),
    words: random.skewed(1, 80),
  }));
  const [first, ...others] = randomPages(random, shapes);
  const version = { ...first.versions[0], text: 'first' };
  return [{ ...first, title: 'First', namespace: 0, isRedirect: false, versions: [version] }, ...others];
}

/** Some versions of a page, under a title that it once had unless they end with its newest. */
function elementOf(random, page, versions) {
  const isOld = page.id !== null && versions.every(({ time }) => time < page.versions.at(-1).time);
  const former = { id: page.id, title: `Former ${page.id}`, namespace: 4, isRedirect: page.id % 2 === 0 };
  return versions.length === 0 ? [] : [pageXml(random, isOld ? former : page, versions)];
}

/** Each version goes to any dump, and some also to another, with or without their text. */
function anyInstalments(random, [first, ...pages], count) {
  const dumps = random.list(count, (number) => (number === 0 ? elementOf(random, first, first.versions) : []));
  for (const page of pages) {
    const shares = random.list(count, () => []);
    const home = random.pick(shares);
    const restlessness = random.pick([0, 0.2, 1]);
    for (const version of page.versions) {
      (random.chance(restlessness) ? random.pick(shares) : home).push(version);
      if (version.id !== null && random.chance(restlessness / 4))
        random.pick(shares).push(random.chance(0.5) ? version : { ...version, text: null });
    }
    shares.forEach((versions, number) => dumps[number].push(...elementOf(random, page, versions)));
  }
  return dumps.map((elements) => save(dumpXml(elements)));
}

/** Full dumps of several dates, in any order. */
function fullDumps(random, [first, ...pages], count) {
  const times = pages.flatMap(({ versions }) => versions.map(({ time }) => time));
  return random.shuffled([Infinity, ...random.list(count - 1, () => random.pick(times))]).map((date) => {
    const elements = pages.flatMap((page) =>
      elementOf(
        random,
        page,
        page.versions.filter(({ time }) => time <= date),
      ),
    );
    return save(dumpXml([...elementOf(random, first, first.versions), ...elements]));
  });
}

function randomTuning(random, runVersions) {
  const mergePolicy = {
    deadShare: random.pick([1, 1, 0.3]),
    bySize: random.chance(0.2),
    segments: random.pick([100, 3, 2]),
  };
  return {
    mergePolicy,
    runVersions,
    shardWeight: random.skewed(3000, 100_000),
    groupWeight: 2000,
  };
}

function revisionsIn(out) {
  const idsOf = (index, { pageId }) =>
    index.history(pageId).versions.map(({ revisionId }) => `${pageId} ${revisionId}`);
  return new Set(withIndex(out, (index) => [...index.pagesAll()].flatMap((page) => idsOf(index, page))));
}

async function checkInstalments(random, pages, dumps, filters) {
  const options = { ...randomFormat(random), ...filters };
  const runVersions = random.skewed(1, 30);
  const out = await built(dumps.slice(0, 1), options, randomTuning(random, runVersions));
  for (const dump of dumps.slice(1)) {
    const before = revisionsIn(out);
    const { added, removed } = await updated(
      out,
      [dump],
      { compact: random.chance(0.05) },
      randomTuning(random, runVersions),
    );
    const after = revisionsIn(out);
    const lacking = (some, others) => [...some].filter((id) => !others.has(id)).length;
    assert.deepEqual({ added, removed }, { added: lacking(after, before), removed: lacking(before, after) });
  }
  await assertAnswersAsFresh(out, dumps, options, { runVersions });
  checkIndex(random, out, pages, options, 9);
}

property('instalments in any order answer as one build of them all', 10, async (random) => {
  const pages = randomWiki(random);
  await checkInstalments(random, pages, anyInstalments(random, pages, random.int(2, 6)), {
    maxVersions: random.pick([undefined, undefined, 1, 4]),
  });
});

property('full dumps in any order keep the options of the build, however pages move in and out', 6, async (random) => {
  // A build takes revisions without ids in two dumps for different ones.
  const pages = randomWiki(random).filter(({ versions }, number) => number === 0 || versions[0].id !== null);
  pages[0].versions[0].id ??= 2 ** 50;
  await checkInstalments(random, pages, fullDumps(random, pages, pages.length > 1 ? random.int(2, 5) : 1), {
    maxVersions: random.pick([undefined, 3]),
    namespaces: random.pick([undefined, [0], [0, 4]]),
    skipRedirects: random.chance(0.5),
  });
});
