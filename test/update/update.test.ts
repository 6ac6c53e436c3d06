import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { noCounts } from '@vedic/common';
import { open } from '@vedic/query';
import { build } from '../../packages/coordinator/src/build.js';
import { MERGE_POLICY, segmentsToMerge } from '../../packages/coordinator/src/merge-policy.js';
import { contentsOf } from '../../scripts/kill/kill-builds.js';
import { stopAt } from '../crash/fixture.js';
import { dumpXml } from '../model/random-wiki.js';
import { inProcess, tempFolder, withIndex } from '../support/build.js';
import { assertAnswersAsFresh, built, dumpOf, manifestOf, page, save, updated } from './fixture.js';

const [one, two] = [
  page(1, 'One', [
    [1, 'one'],
    [4, 'one more'],
  ]),
  page(2, 'Two', [
    [2, 'two'],
    [3, 'two secret'],
  ]),
];
const first = dumpOf(one, two);
const titlesIn = (out) => withIndex(out, (index) => [...index.pagesAll()].map(({ title }) => title));

test('only the pages that change are written again, and an open index goes on answering as it was', async () => {
  const out = await built([first]);
  const [old] = manifestOf(out).segments;
  const second = dumpOf(
    one,
    page(2, 'Deux', [
      [3, 'two secret'],
      [5, 'deux'],
    ]),
    page(3, 'Three', [[6, 'three']]),
  );
  const before = open(out);
  const { added, removed, upToDate } = await updated(out, [second]);
  assert.deepEqual({ added, removed, upToDate }, { added: 2, removed: 0, upToDate: false });
  const { segments, ledger } = manifestOf(out);
  assert.deepEqual([segments[0], segments[1].counts.pages, ledger.dead[old.id].counts.pages], [old, 2, 1]);
  await assertAnswersAsFresh(out, [first, second]);

  await updated(out, [], { compact: true });
  assert.deepEqual([manifestOf(out).segments.length, manifestOf(out).ledger], [1, undefined]);
  await assertAnswersAsFresh(out, [first, second]);
  assert.deepEqual([before.isStale(), before.revision(3).title], [true, 'Two']);
  before.close();
});

test('what the index has already changes no byte, under any name, and is not even read under its own', async () => {
  const unnamed = save(
    dumpXml([
      page(7, 'No ids', [
        [1, 'a'],
        [2, 'b'],
      ]).replace(/<revision><id>\d<\/id>/g, '<revision>'),
    ]),
  );
  const out = await built([first, unnamed]);
  const contents = contentsOf(out);
  assert.equal((await updated(out, [first])).tasks.total, 0);
  const copies = [first, unnamed].map((file) => save(`${fs.readFileSync(file)}\n`));
  for (const inputs of [copies, [dumpOf(page(2, 'Two', [[3, null]]))], [dumpOf()]]) {
    const { added, upToDate } = await updated(out, inputs, { compact: true });
    assert.deepEqual([added, upToDate], [0, true]);
  }
  assert.deepEqual(contentsOf(out), contents);
});

test('a stub dump adds versions with a warning, and a later dump gives them their texts', async () => {
  const out = await built([first]);
  const [stub, full] = [null, 'three'].map((text) => dumpOf(page(2, 'Two', [[5, text]])));
  assert.match((await updated(out, [stub])).warnings.join(), /stub dump/);
  assert.equal((await updated(out, [full])).added, 0);
  await assertAnswersAsFresh(out, [first, stub, full]);
});

test('terms and times that only replaced versions had are gone from the counts', async () => {
  const dumps = [
    first,
    dumpOf(
      page(1, 'One', [
        [8, 'uno'],
        [9, 'eins'],
      ]),
    ),
    dumpOf(page(2, 'Two', [[10, 'one']])),
  ];
  const out = await built([first], { maxVersions: 2 });
  assert.equal((await updated(out, [dumps[1]])).removed, 2);
  await assertAnswersAsFresh(out, dumps.slice(0, 2), { maxVersions: 2 });
  await updated(out, [dumps[2]]);
  await assertAnswersAsFresh(out, dumps, { maxVersions: 2 });
});

test('a page that was left out stays out for an older dump, and says what it may lack when it comes back', async () => {
  const redirected = dumpOf(
    one,
    page(
      2,
      'Two',
      [
        [2, 'two'],
        [3, 'two secret'],
        [5, '#REDIRECT [[One]]'],
      ],
      { redirect: 'One' },
    ),
  );
  const out = await built([redirected], { skipRedirects: true });
  assert.equal((await updated(out, [first])).upToDate, true);
  assert.deepEqual(titlesIn(out), ['One']);
  const restored = dumpOf(page(2, 'Two', [[6, 'two again']]));
  assert.match((await updated(out, [restored])).warnings.join(), /had left out "Two".*earlier dumps again/);
  assert.deepEqual((await updated(out, [redirected])).warnings, []);
  await assertAnswersAsFresh(out, [redirected, restored], { skipRedirects: true });
});

test('an index from which every page has gone answers with nothing, and can fill again', async () => {
  const out = await built([dumpOf(one)], { namespaces: ['main'] });
  const moved = page(1, 'Talk:One', [[5, 'moved']], { namespace: 1 });
  assert.equal((await updated(out, [dumpOf(moved)])).removed, 2);
  withIndex(out, (index) => {
    assert.deepEqual(index.stats(), { ...index.stats(), pages: 0, terms: 0, firstTimestamp: null });
    const answers = [index.search('one').hits, index.blame('one').changes, index.edits().edits, [...index.pagesAll()]];
    assert.deepEqual(answers, [[], [], [], []]);
    index.trend('one');
  });
  await updated(out, [dumpOf(two)]);
  await assertAnswersAsFresh(out, [dumpOf(two)]);
});

test('a dump of another wiki is refused, unless a flag says that the wiki has moved', async () => {
  const moved = save(
    dumpXml([page(3, 'Three', [[9, 'three']])], 'https://new.example/w/Start').replace('Model', 'Renamed'),
  );
  const out = await built([first]);
  await assert.rejects(updated(out, [moved]), { code: 'BAD_INPUT', message: /the index in .* "Model".*--same-wiki/ });
  await assert.rejects(built([first, moved]), /--same-wiki/);
  await updated(out, [moved], { sameWiki: true });
  assert.equal(
    withIndex(out, (index) => index.stats().site.name),
    'Renamed',
  );
  await assertAnswersAsFresh(out, [first, moved], { sameWiki: true });
});

test('--base-url is kept for links, and is no mark of another wiki', async () => {
  const baseOf = (out) => withIndex(out, (index) => index.stats().site.baseUrl);
  const out = await built([first], { baseUrl: 'https://me:hush@mirror.example' });
  await updated(out, [dumpOf(page(3, 'Three', [[9, 'three']]))]);
  assert.equal(baseOf(out), 'https://mirror.example/wiki/Main_Page');
  assert.doesNotMatch(JSON.stringify(manifestOf(out)), /hush/);
  await updated(out, [], { baseUrl: 'https://other.example/w/X' });
  assert.equal(baseOf(out), 'https://other.example/w/X');
  await assert.rejects(built([first], { baseUrl: 'no address' }), { code: 'USAGE' });
});

test("a build takes a namespace by the wiki's name for it, and names a mistaken one", async () => {
  const inputs = [dumpOf(one, page(5, 'Lore:Five', [[7, 'five']], { namespace: 3000 }))];
  const out = await built(inputs, { namespaces: ['lore'] });
  assert.deepEqual(titlesIn(out), ['Lore:Five']);
  assert.equal((await build({ inputs, out, namespaces: ['Lore'] })).upToDate, true);
  await assert.rejects(built(inputs, { namespaces: ['Lorre'] }), {
    code: 'USAGE',
    message: /no namespace "Lorre".*Lore/,
  });
});

test('an option that does nothing gets a warning', async () => {
  const options = { inputs: [first], out: path.join(tempFolder(), 'index'), maxversions: 1, pages: ['One'] };
  const { warnings } = await build(options, { executor: inProcess });
  assert.match(warnings[0], /no option "maxversions".*maxVersions/);
  assert.match(warnings[1], /--page is only for a live wiki/);
});

test("a scrape's uploaded files are passed over, whatever their names", async () => {
  const scrape = path.dirname(dumpOf(one));
  fs.mkdirSync(path.join(scrape, 'images'));
  fs.writeFileSync(path.join(scrape, 'images/Config.xml'), '<?xml version="1.0"?><config/>');
  assert.deepEqual(titlesIn(await built([scrape])), ['One']);
});

test('a call that cannot be met says why, and leaves the folder as it is', async () => {
  const missing = path.join(tempFolder(), 'none');
  await assert.rejects(updated(missing, [first]), { code: 'NO_INDEX' });
  assert.ok(!fs.existsSync(missing));
  const out = await built([first]);
  await assert.rejects(updated(out, []), { code: 'USAGE', message: /follows no wiki/ });
  await assert.rejects(updated(out, [first, 'http://127.0.0.1:9/wiki/X']), {
    code: 'USAGE',
    message: /either dumps or one wiki/,
  });
  await assert.rejects(updated(out, ['http://127.0.0.1:9/dump.xml.7z']), /Download it first/);
  await assert.rejects(updated(out, ['wiki.example/wiki/X']), /start it with https/);
  await assert.rejects(updated(out, ['wiki.xml.7z']), /Check the path\.$/);
  await stopAt('index', dumpOf(one), out, { force: true });
  await assert.rejects(updated(out, [first]), { code: 'OUTPUT_CONFLICT', message: /unfinished build/ });
});

test('the merge policy bounds dead bytes and the number of segments, and leaves large segments alone', () => {
  const counts = (size) => ({ ...noCounts(), pages: size, versions: size, meanLengthSum: size });
  const merged = (sizes, dying, freshBytes) => {
    const segments = sizes.map((size, id) => ({ id, counts: counts(size), sections: { texts: size } }));
    const killed = Object.entries(dying).map(([id, size]) => ({ segment: Number(id), counts: counts(size) }));
    return segmentsToMerge({ segments }, killed, freshBytes, MERGE_POLICY).map(({ id }) => id);
  };
  assert.deepEqual(merged([10_000, 500], { 0: 10 }, 10), []);
  assert.deepEqual(merged([10_000, 150, 30], {}, 10), []);
  assert.deepEqual(merged([10_000, 5000, 150, 30], {}, 10), [2, 3]);
  assert.deepEqual(merged([1e8, 1e7, 1e6, 1e3], {}, 1), [3]);
  assert.deepEqual(merged([10_000, 50], { 1: 50 }, 0), [1]);
  assert.deepEqual(merged([10_000, 500], { 0: 1300 }, 10), [0, 1]);
});
