// One index follows a real wiki. After each kind of event it must answer as a build of the wiki's own dump does.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { buildDumps, tempFolder, withIndex } from '../support/build.js';
import { buildFrom, updateFrom } from './fetching.js';
import { startProxy, textsAsked } from './proxy.js';
import { assertSameAsDump } from './same-answers.js';
import { oldPages, testsOnWiki } from './scratch-wiki.js';

const ids = {};
let out;

// In German, so that namespaces, redirects and users' pages have names of their own.
const wikiTest = testsOnWiki('de', async (wiki) => {
  await wiki.importDump(oldPages({ Apple: ['apple', 'green apple', 'apple'], Quince: ['old quince', 'older quince'] }));
  await wiki.maintain('createAndPromote', 'Ada', crypto.randomUUID());
  await wiki.importDump(oldPages({ 'Benutzer:Ada': ['likes a pear'] }, 'Ada'));
  ids.secret = await wiki.edit('Pear', 'pear with a secret');
  ids.pear = await wiki.edit('Pear', 'pear <&> "café" \u{1F350}\n\n  indented', { minor: 1 });
  await wiki.edit('Pear', 'pear and plum');
  await wiki.edit('Diskussion:Pear', 'about the pear');
  await wiki.edit('Malus', '#WEITERLEITUNG [[Apple#History]]');
  await wiki.edit('Fruit', '{"name":"caf\\u00e9\\napple"}', { contentmodel: 'json' });
  out = await buildFrom(`${wiki.url}/index.php/Apple`);
});

const move = (wiki, from, to, more = {}) => wiki.api({ action: 'move', from, to, ...more });
const remove = (wiki, title) => wiki.api({ action: 'delete', title });
const restore = (wiki, title, more = {}) => wiki.api({ action: 'undelete', title, ...more });

const EVENTS = {
  'nothing at all': async () => {},
  'edits, a blanking and new pages': async (wiki) => {
    await wiki.edit('Apple', 'a green apple again');
    await wiki.edit('Diskussion:Pear', '');
    await wiki.edit('Plum', 'plum');
    await wiki.edit('Malus', 'no longer a redirect to the apple');
  },
  'moves with and without a redirect, in a chain, over a redirect and between namespaces': async (wiki) => {
    await move(wiki, 'Plum', 'Prune');
    await move(wiki, 'Prune', 'Plum');
    await move(wiki, 'Malus', 'Malus 2', { noredirect: 1 });
    await move(wiki, 'Malus 2', 'Hilfe:Malus');
  },
  'a hidden text, name and summary': async (wiki) => {
    await wiki.hide(ids.secret, 'content');
    await wiki.hide(ids.pear, 'user|comment');
  },
  'what was hidden being shown again': (wiki) => wiki.hide(ids.pear, '', { show: 'user' }),
  'a deletion, and a new page of the same title': async (wiki) => {
    await remove(wiki, 'Apple');
    await remove(wiki, 'Pear');
    await wiki.edit('Pear', 'another pear');
  },
  'a restore of some revisions, and one into another page': async (wiki) => {
    await restore(wiki, 'Apple', { timestamps: '2007-01-01T01:00:00Z' });
    await restore(wiki, 'Pear');
  },
  'a move whose page is then deleted': async (wiki) => {
    await move(wiki, 'Hilfe:Malus', 'Gone', { noredirect: 1 });
    await remove(wiki, 'Gone');
  },
  'a merge of histories': async (wiki) => {
    await wiki.api({ action: 'mergehistory', from: 'Quince', to: 'Plum', timestamp: '2007-01-01T00:00:00Z' });
    await wiki.api({ action: 'mergehistory', from: 'Quince', to: 'Diskussion:Pear' });
  },
  'an import into the middle of a history': (wiki) => {
    const xml = new File([oldPages({ Apple: ['first apple', 'green apple', 'third apple'], Fig: ['fig'] })], 'old.xml');
    return wiki.api({ action: 'import', xml, interwikiprefix: 'old' });
  },
  'an import that leaves no log entry': (wiki) =>
    wiki.importDump(oldPages({ Fig: ['fig', 'ripe fig'], Date: ['date'] })),
  'a renamed user': (wiki) =>
    wiki.maintain('extensions/Renameuser/maintenance/renameUser', '--oldname', 'Ada', '--newname', 'Augusta'),
  'a deletion whose log entry is hidden': async (wiki) => {
    const { delete: entry } = await remove(wiki, 'Date');
    await wiki.api({ action: 'revisiondelete', type: 'logging', ids: entry.logid, hide: 'content' });
  },
};

for (const [event, happen] of Object.entries(EVENTS)) {
  wikiTest(`an update follows ${event}`, async (wiki) => {
    await happen(wiki);
    assert.deepEqual((await updateFrom(out)).warnings, []);
    await assertSameAsDump(out, wiki);
  });
}

wikiTest('suppression is not in the log, and --recheck finds it', async (wiki) => {
  const hitsNow = () => withIndex(out, (index) => index.search('"first apple"').hits);
  await wiki.hide(hitsNow()[0].revisionId, 'content', { suppress: 'yes' });
  await updateFrom(out);
  assert.equal(hitsNow().length, 1);
  await updateFrom(out, { recheck: true });
  assert.deepEqual(hitsNow(), []);
  await assertSameAsDump(out, wiki);
});

wikiTest('an index of a dump catches up, fetches only what it lacks, and then knows its wiki', async (wiki, t) => {
  const { out } = await buildDumps([await wiki.dump()]);
  const fresh = await wiki.edit('Fig', 'dried fig');
  await remove(wiki, 'Diskussion:Pear');
  const proxy = await startProxy(t, wiki);
  const { added, removed } = await updateFrom(out, { inputs: [`${proxy.url}/api.php`] });
  assert.deepEqual([added, removed, textsAsked(proxy.requests)], [1, 3, [fresh]]);
  await assertSameAsDump(out, wiki);

  proxy.requests = [];
  await updateFrom(out);
  assert.ok(proxy.requests.length > 0 && proxy.requests.length < 10);
  assert.deepEqual(textsAsked(proxy.requests), []);
});

wikiTest('what an old dump brings back goes again, and --compact takes it out of the files', async (wiki) => {
  await wiki.edit('Durian', 'a secret durian');
  const old = path.join(tempFolder(), 'old.xml');
  fs.writeFileSync(old, await wiki.dump());
  await remove(wiki, 'Durian');
  await updateFrom(out);
  assert.equal((await updateFrom(out, { inputs: [old] })).added, 1);
  assert.equal((await updateFrom(out, { compact: true })).removed, 1);
  await assertSameAsDump(out, wiki);
  const bytesOf = (folder) => withIndex(folder, (index) => index.stats().bytes.text);
  assert.equal(bytesOf(out), bytesOf((await buildDumps([await wiki.dump()])).out));
});

wikiTest('an index of another wiki is refused, and left as it was', async (wiki) => {
  const { out } = await buildDumps([(await wiki.dump()).replaceAll('<timestamp>20', '<timestamp>19')]);
  const manifest = () => fs.readFileSync(path.join(out, 'manifest.json'), 'utf8');
  const before = manifest();
  await assert.rejects(updateFrom(out, { inputs: [wiki.url] }), /not made from the wiki at/);
  assert.equal(manifest(), before);
});

wikiTest("an index's own filters hold through events", async (wiki) => {
  const filters = [{ maxVersions: 2 }, { namespaces: [0] }, { skipRedirects: true }];
  await wiki.edit('Cherry', 'cherry');
  await wiki.edit('Cherry', '#WEITERLEITUNG [[Plum]]');
  await wiki.edit('Hilfe:Kiwi', 'kiwi');
  const indexes = [];
  for (const filter of filters) indexes.push(await buildFrom(wiki.url, filter));
  await wiki.edit('Cherry', 'cherry on its own');
  await wiki.edit('Fig', '#WEITERLEITUNG [[Plum]]');
  await move(wiki, 'Hilfe:Kiwi', 'Kiwi');
  await move(wiki, 'Plum', 'Hilfe:Plum');
  await remove(wiki, 'Apple');
  await restore(wiki, 'Apple', { timestamps: '2007-01-01T00:00:00Z|2007-01-01T01:00:00Z' });
  for (const [i, filter] of filters.entries()) {
    await updateFrom(indexes[i]);
    await assertSameAsDump(indexes[i], wiki, filter);
  }
});

wikiTest('--keep-deleted keeps what is deleted or hidden, until it is turned off', async (wiki) => {
  const hidden = await wiki.edit('Lime', 'a secret lime');
  await wiki.edit('Lime', 'lime');
  await wiki.edit('Lemon', 'a secret lemon');
  const archive = await buildFrom(wiki.url, { keepDeleted: true });
  await wiki.hide(hidden, 'content|user');
  await remove(wiki, 'Lemon');
  await wiki.edit('Lime', 'green lime');
  for (const recheck of [false, true]) {
    assert.equal((await updateFrom(archive, { recheck })).removed, 0);
    withIndex(archive, (index) => {
      assert.deepEqual(
        index
          .search('"a secret"')
          .hits.map(({ title }) => title)
          .sort(),
        ['Lemon', 'Lime'],
      );
      assert.equal(index.history('Lime').total, 3);
    });
  }
  await updateFrom(archive, { keepDeleted: false });
  await assertSameAsDump(archive, wiki);
});

wikiTest('--page takes pages and where they redirect, and follows them wherever they move', async (wiki) => {
  const first = await wiki.edit('Mango', 'mango');
  await wiki.edit('Mangifera', '#WEITERLEITUNG [[Mango]]');
  const some = await buildFrom(wiki.url, { pages: ['mangifera'] });
  await move(wiki, 'Mango', 'Sweet mango', { noredirect: 1 });
  await wiki.hide(first, 'content', { suppress: 'yes' });
  await wiki.edit('Papaya', 'papaya');
  await wiki.edit('Guava', 'guava');
  await updateFrom(some, { pages: ['Papaya'] });
  withIndex(some, (index) => {
    assert.deepEqual([...index.pagesAll()].map(({ title }) => title).sort(), ['Mangifera', 'Papaya', 'Sweet mango']);
    assert.deepEqual(
      index.history('Sweet mango').versions.map(({ unknown }) => unknown),
      [true, false],
    );
  });
});

wikiTest('a build that is resumed later ends with what has happened since', async (wiki, t) => {
  const stopper = new AbortController();
  const proxy = await startProxy(t, wiki, ({ fields }) => void (fields.redirects && stopper.abort()));
  const out = path.join(tempFolder(), 'index');
  await assert.rejects(buildFrom(`${proxy.url}/api.php`, { out, signal: stopper.signal }), { code: 'INTERRUPTED' });
  await remove(wiki, 'Guava');
  await wiki.edit('Papaya', 'ripe papaya');
  await assertSameAsDump(await buildFrom(`${proxy.url}/api.php`, { out }), wiki);
});

wikiTest("the wiki's own names for namespaces and its own paths are used", async (wiki) => {
  withIndex(out, (index) => {
    assert.equal(index.history('User:Ada').title, 'Benutzer:Ada');
    const [{ url, revisionId }] = index.search('ripe fig', { snippets: true }).hits;
    assert.equal(url, `${wiki.url}/index.php/Fig?oldid=${revisionId}`);
  });
});
