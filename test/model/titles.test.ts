import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { open } from '@vedic/query';
import { Links } from '../../packages/common/src/text/site-links.js';
import { buildDumps } from '../support/build.js';

const opened = [];
after(() => opened.forEach((index) => index.close()));

/** Each page is its title, namespace and texts. Page n has the revisions 10n, 10n + 1... in the years 2001, 2002... */
async function wiki(
  pages,
  { base = 'https://w.example/wiki/Start', letters = 'first-letter', lang = 'en', ...rest } = {},
) {
  const names = { 1: 'Talk', 2: 'User', 3: 'User talk', ...rest.names };
  const namespaces = Object.entries(names).map(
    ([key, name]) => `<namespace key="${key}" case="${letters}">${name}</namespace>`,
  );
  const revision = (id, text) =>
    `<revision><id>${id}</id><timestamp>${2001 + (id % 10)}-06-15T14:30:00Z</timestamp>` +
    `<contributor>${id % 2 ? '<ip>192.0.2.7</ip>' : '<username>Ada L</username>'}</contributor><text>${text}</text></revision>`;
  const elements = pages.map(
    ([title, ns = 0, ...texts], i) =>
      `<page><title>${title}</title><ns>${ns}</ns><id>${i + 1}</id>` +
      `${(texts.length > 0 ? texts : ['text']).map((text, n) => revision(10 * (i + 1) + n, text)).join('')}</page>`,
  );
  const site = `<siteinfo><base>${base}</base><case>${letters}</case><namespaces>${namespaces.join('')}</namespaces></siteinfo>`;
  const { out } = await buildDumps([
    `<mediawiki version="0.11" xml:lang="${lang}">${site}${elements.join('')}</mediawiki>`,
  ]);
  opened.push(open(out, rest.options));
  return opened.at(-1);
}

const harbour = await wiki([
  ['Quay', 0, 'one', 'one two', 'one two three', 'four'],
  ['Quay wall'],
  ['Old stone quay'],
  ['Talk:Quay', 1],
  ['Wharf', 0, '#REDIRECT [[quay#Names]]'],
  ['Quays', 0, '#WEITERLEITUNG [[Quay]]'],
  ['Québec'],
  ['Wharf list', 0, '# [[Quay]]'],
]);
const SCRIPT = 'https://w.example/w/index.php';

test('a permalink names its revision, in each of its forms', () => {
  const cases = [
    [11, 'https://w.example/wiki/Quay?oldid=11', `${SCRIPT}?title=Quay&oldid=11`, 'w.example/wiki/Renamed?oldid=11'],
    [11, 'Special:PermanentLink/11', '[[Special:Permalink/11|then]]', 'https://w.example/wiki/Special:Diff/11'],
    [11, `${SCRIPT}?oldid=10&direction=next`, `${SCRIPT}?oldid=10&diff=11`, 'special:Redirect/revision/11'],
    [13, 'https://w.example/wiki/Quay', `${SCRIPT}?curid=1`, `${SCRIPT}?oldid=10&diff=cur`, 'Special:History/Quay'],
  ];
  for (const [id, ...names] of cases)
    for (const page of names) assert.equal(harbour.revision({ page }).revisionId, id, page);
  for (const id of [10, 11, 12, 13]) assert.equal(harbour.revision(harbour.revision(id).url).revisionId, id);
  assert.throws(() => harbour.revision('https://w.example/wiki/Quay?oldid=19'), /no revision 19/);
  assert.throws(() => harbour.revision('Special:Contributions/11'), { code: 'NOT_FOUND' });
});

test('an address that is partly passed over, or is of another wiki, gets a note', () => {
  assert.deepEqual(harbour.revision('https://m.w.example/wiki/Quay?oldid=11').notes, []);
  assert.match(harbour.revision('https://other.example/wiki/Quay').notes[0], /other\.example.*w\.example/);
  const dated = harbour.revision({ page: `${SCRIPT}?oldid=13`, at: '2001' });
  assert.deepEqual([dated.revisionId, dated.notes.length], [10, 1]);
});

test('a diff is named by ids, by an address or by two dates', () => {
  const cases = [
    [[10, 11], 11, '11', `${SCRIPT}?diff=prev&oldid=11`, `${SCRIPT}?diff=next&oldid=10`, 'Special:Diff/11'],
    [
      [10, 12],
      `${SCRIPT}?title=Quay&diff=12&oldid=10`,
      'Special:Diff/10/12',
      { page: 'Quay', from: '2002', to: '2003' },
    ],
    [[11, 13], `${SCRIPT}?diff=0&oldid=11`, { page: 'Quay', from: '16 June 2002' }],
    [[12, 13], 'Quay', `${SCRIPT}?diff=13&oldid=prev`],
    [[undefined, 11], { page: 'Quay', from: '1990', to: new Date('2002-06-15T14:30:00Z') }],
  ];
  for (const [ids, ...names] of cases) {
    for (const name of names) {
      const { from, to } = harbour.diff(name);
      assert.deepEqual([from?.revisionId, to.revisionId], ids, JSON.stringify(name));
    }
  }
  assert.throws(() => harbour.diff({ page: 'Quay', to: '1990' }), /first is from 2001/);
});

test('a history is narrowed by time and contributor, in either order', () => {
  const ids = (options) => harbour.history('Quay', options).versions.map(({ revisionId }) => revisionId);
  assert.deepEqual(ids({ from: '2002', to: 'June 2003' }), [11, 12]);
  assert.deepEqual(ids({ newestFirst: true, offset: 1, limit: 2 }), [12, 11]);
  assert.deepEqual(ids({ user: 'ada_L' }), [10, 12]);
  assert.deepEqual(ids({ user: '192.0.2.0/24', newestFirst: true }), [13, 11]);
  const { total, versions } = harbour.history('Quay', { from: '2003', limit: 1 });
  assert.deepEqual([total, versions[0].change], [2, 1]);
});

test('pages are listed by prefix and namespace', () => {
  const titles = (options) => harbour.pages(options).pages.map(({ title }) => title);
  assert.deepEqual(titles({ prefix: 'qu' }), ['Quay', 'Quay wall', 'Quays', 'Québec']);
  assert.deepEqual(titles({ prefix: 'quay_' }), ['Quay wall']);
  assert.deepEqual(titles({ prefix: 'talk: q' }), ['Talk:Quay']);
  assert.deepEqual(titles({ prefix: 'Quay', namespaces: ['talk', 'Main'] }), [
    'Quay',
    'Quay wall',
    'Quays',
    'Talk:Quay',
  ]);
  assert.deepEqual(titles({ namespaces: [0, 1], offset: 5, limit: 1 }), ['Talk:Quay']);
  assert.equal(harbour.pages({ limit: 7 }).truncated, true);
  assert.deepEqual(
    [...harbour.pagesAll({ prefix: 'W' })].map(({ redirectsTo }) => redirectsTo),
    ['Quay', null],
  );
});

test('a namespace that the wiki lacks, and an option that does not exist, are not passed over in silence', () => {
  assert.match(harbour.search('one', { namespaces: [100] }).notes[0], /no namespace 100/);
  assert.throws(() => harbour.search('one', { namespaces: ['Tolk'] }), /Did you mean "Talk"/);
  assert.match(harbour.search('one', { namespace: 1 }).notes[0], /no option "namespace".*"namespaces"/);
  assert.match(harbour.history('Quay', { since: '2003' }).notes[0], /no option "since"/);
  assert.equal(harbour.search('one', null).hits.length, 1);
});

test('titles stand above the hits: the exact one first, and a redirect as its target', () => {
  const titles = (query, options) =>
    harbour.search(query, { snippets: true, ...options }).titles.map(({ title }) => title);
  assert.deepEqual(titles('quay'), ['Quay', 'Quay wall', 'Old stone quay', 'Talk:Quay']);
  assert.deepEqual(titles('wharf'), ['Quay', 'Wharf list']);
  assert.deepEqual(titles('quay old -wall'), ['Old stone quay']);
  assert.deepEqual(titles('quebec'), ['Québec']);
  assert.deepEqual(titles('quay', { namespaces: [1] }), ['Talk:Quay']);
  assert.deepEqual(titles('quay', { offset: 10 }), []);
});

test('an address is read by the kind of path that the wiki has', async () => {
  const index = await wiki([['Tides'], ['Guide/wiki/Tides']], { base: 'https://w.example/Start' });
  for (const scheme of ['https://', ''])
    assert.equal(index.history(`${scheme}w.example/Guide/wiki/Tides`).title, 'Guide/wiki/Tides');
  assert.throws(() => index.history('https://w.example/Other/wiki/Tides'), { code: 'NOT_FOUND' });
  for (const base of ['/wiki/show/Start', '/wiki/fr/index.php/Start', '/Start', '/w/index.php?title=Start']) {
    const other = await wiki([['Tides/Neap']], { base: `https://w.example${base}` });
    const { url } = other.revision(10);
    assert.ok(url.startsWith(`https://w.example${base.replace('Start', 'Tides/Neap')}`), url);
    assert.equal(other.history(url.replace(/.oldid=10/, '')).title, 'Tides/Neap');
  }
});

test('links follow the kind of address that the wiki has, and none leads to a host that only the dump knows', () => {
  const cases = [
    ['https://a.example/wiki/Main_Page', 'https://a.example/wiki/Talk:A_%26_B/c?oldid=7'],
    ['//a.example/es/wiki/Portada/1', 'https://a.example/es/wiki/Talk:A_%26_B/c?oldid=7'],
    ['http://a.example/wiki/index.php/Main', 'http://a.example/wiki/index.php/Talk:A_%26_B/c?oldid=7'],
    ['http://a.example/w/index.php?title=Main', 'http://a.example/w/index.php?title=Talk:A_%26_B/c&oldid=7'],
    ['http://wiki/Main', 'http://wiki/Talk:A_%26_B/c?oldid=7'],
    ['http:///db-3/wiki/Main', null],
    ['http://db-3.service.consul/wiki/Main', null],
    ['javascript:alert(1)', null],
    [null, null],
  ];
  for (const [baseUrl, link] of cases) assert.equal(new Links({ baseUrl }).revision('Talk:A & B/c', 7), link);
  assert.equal(new Links({ baseUrl: cases[0][0] }).diff('A', 7), 'https://a.example/wiki/A?diff=prev&oldid=7');
  assert.equal(new Links({ baseUrl: cases[0][0] }).diff('A', 2 ** 52 + 1), null);
});

test('a base URL replaces that of the dump', async () => {
  const linkUnder = async (baseUrl) =>
    (await wiki([['Quay']], { base: 'http:///db.consul/wiki/Start', options: { baseUrl } })).revision(10).url;
  assert.equal(await linkUnder(undefined), null);
  assert.equal(await linkUnder('q.example'), 'https://q.example/wiki/Quay?oldid=10');
  assert.equal(await linkUnder('https://me:secret@q.example/de/wiki/Any'), 'https://q.example/de/wiki/Quay?oldid=10');
  await assert.rejects(linkUnder('javascript:alert(1)'), { code: 'USAGE' });
});

test('a user namespace is found by its name for either gender', async () => {
  const pages = [
    ['Utilisatrice:Anne', 2],
    ['Utilisateur:Luc', 2],
    ['Discussion utilisatrice:Anne', 3],
    ['Utilisation'],
  ];
  const index = await wiki(pages, {
    lang: 'fr',
    names: { 1: 'Discussion', 2: 'Utilisateur', 3: 'Discussion utilisateur' },
  });
  const cases = [
    ['Utilisatrice:Anne', 'User:Anne', 'utilisateur:anne'],
    ['Utilisateur:Luc', 'Utilisatrice:Luc'],
    ['Discussion utilisatrice:Anne', 'User talk:Anne'],
  ];
  for (const [title, ...typed] of cases) for (const each of typed) assert.equal(index.history(each).title, title);
  assert.equal(index.pages({ prefix: 'User:' }).pages.length, 2);
});

test('a first letter is capitalised as the wiki does it, and any other change of case gets a note', async () => {
  const turkish = await wiki([['İzmir'], ['Isparta']], { lang: 'tr' });
  const found = (index, title) => [index.history(title).title, index.history(title).notes.length];
  assert.deepEqual(found(turkish, 'izmir'), ['İzmir', 0]);
  assert.deepEqual(found(turkish, 'ısparta'), ['Isparta', 0]);
  assert.deepEqual(found(turkish, 'isparta'), ['Isparta', 1]);
  const dictionary = await wiki([['Arm'], ['reif'], ['Reif'], ['SS']], { letters: 'case-sensitive' });
  assert.deepEqual(found(dictionary, 'arm'), ['Arm', 1]);
  assert.deepEqual(found(dictionary, 'reif'), ['reif', 0]);
  assert.throws(() => dictionary.history('ß'), { code: 'NOT_FOUND' });
});
