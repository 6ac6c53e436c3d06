import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { open } from '@vedic/query';
import { buildDumps } from '../support/build.js';
import { Random } from '../support/seeded.js';
import { dumpXml, pageXml } from './random-wiki.js';

const DEEP = `Deep${'/x'.repeat(14)}`;
const TITLES = [
  'Hagåtña',
  'Free market',
  'Free Market',
  'Talk:Free market',
  'Benutzer:Ada',
  'AC/DC',
  'DC',
  'iPod',
  '100%',
  '50%25',
  'C#',
  'Who?',
  'Alien: Covenant',
  DEEP,
];
const filler = (words) => 'filler '.repeat(words);
const HISTORIES = {
  Vandalised: ['good', 'bad', 'worse', 'good', 'good', null, 'good', 'better'],
  Long: [`${'the '.repeat(5000)}rare ${filler(100)}`],
  Spread: [`alpha ${filler(20)}beta ${filler(100)}alpha beta ${filler(100)}`],
  Padded: [`left${'&nbsp;'.repeat(100)}right`],
  Spelt: ["'''Caf&eacute;''' — NOIR!\n"],
};

const random = new Random(1);
const pages = [
  ...TITLES.map((title) => [title, ['text']]),
  ['Moved', ['kept', 'later']],
  ['Moved', ['gone']],
  ...Object.entries(HISTORIES),
];
const elements = pages.map(([title, texts], i) =>
  pageXml(
    random,
    { id: i + 1, title, namespace: null },
    texts.map((text, time) => ({ id: 100 * (i + 1) + time, time, text, contributor: null, comment: null })),
  ),
);
const dump = dumpXml(elements).replace('</namespaces>', '<namespace key="2">Benutzer</namespace>$&');
const index = open((await buildDumps([dump], {}, { runVersions: 3 })).out);
after(() => index.close());

test('titles are found as people type and paste them', () => {
  const cases = [
    [
      'Free market',
      'free_market',
      '  Free   market ',
      '[[free market|markets]]',
      'Free market#History',
      ':Free market',
      '\u200eFree market',
    ],
    ['Free Market', 'free Market'],
    ['Talk:Free market', 'talk:free_market', 'TALK : free market'],
    ['Benutzer:Ada', 'User:ada', 'https://wiki.example/wiki/user:Ada'],
    [
      'Hagåtña',
      'Hagåtña'.normalize('NFD'),
      'Hag%C3%A5t%C3%B1a',
      'https://wiki.example/wiki/Hag%C3%A5t%C3%B1a#Top',
      'wiki.example/wiki/Hagåtña',
    ],
    [
      'Hagåtña',
      'https://wiki.example/w/index.php?title=Hag%C3%A5t%C3%B1a&action=history',
      'http://wiki.example/?curid=1',
    ],
    [
      'Vandalised',
      'https://wiki.example/w/index.php?diff=prev&oldid=1707',
      'https://wiki.example/wiki/Former_title?oldid=1700',
    ],
    [
      'AC/DC',
      'https://wiki.example/es/wiki/AC/DC',
      'https://wiki.example/AC/DC',
      'https://wiki.example/view/AC/DC',
      'https://wiki.example/wiki/index.php/AC/DC',
    ],
    ['iPod', 'IPod'],
    ['100%', '100%25', 'https://wiki.example/wiki/100%25'],
    ['50%25', 'https://wiki.example/wiki/50%2525'],
    ['C#', 'c#'],
    ['Who?', 'https://wiki.example/wiki/Who%3F'],
    ['Alien: Covenant', 'alien:_Covenant'],
    [DEEP, `https://wiki.example/wiki/${DEEP}`],
  ];
  for (const [title, ...spellings] of cases)
    for (const typed of [title, ...spellings]) assert.equal(index.history(typed).title, title, typed);
  assert.equal(index.history('wiki.example/w/index.php?oldid=1707').total, HISTORIES.Vandalised.length);
  assert.equal(index.revision({ page: 'Moved' }).text, 'later');
});

test('a title that is not there gets near ones, and never another page', () => {
  const cases = [
    ['hagatna', ['Hagåtña']],
    ['Vandalized', ['Vandalised']],
    ['covenant', ['Alien: Covenant']],
    ['Ha', ['Hagåtña']],
    ['https://wiki.example/es/wiki/Washington/DC', []],
    ['https://wiki.example/wiki/Hagatna', ['Hagåtña']],
    ['', []],
  ];
  for (const [typed, suggestions] of cases)
    assert.throws(
      () => index.history(typed),
      { code: 'NOT_FOUND', details: { parameter: 'page', suggestions } },
      typed,
    );
  assert.throws(() => index.history(999), /the id 999/);
  assert.throws(() => index.history('https://wiki.example/?oldid=5'), /the revision 5/);
});

test('the link of every page leads back to it', () => {
  for (const title of TITLES) {
    const { url } = index.revision({ page: title });
    assert.equal(index.history(url).title, title);
    assert.equal(decodeURIComponent(new URL(url).pathname), `/wiki/${title.replaceAll(' ', '_')}`);
  }
});

test('a revert is marked, also of a hidden edit, and an edit that changes nothing is none', () => {
  assert.deepEqual(
    index.history('Vandalised').versions.map(({ revertsTo, reverted }) => revertsTo ?? reverted),
    [false, true, true, 1700, false, true, 1704, false],
  );
});

function snippet(query, page) {
  const { text, highlights } = index.search(query, { page, snippets: true }).hits[0].snippet;
  return highlights.reduceRight(
    (marked, [start, end]) => `${marked.slice(0, start)}«${marked.slice(start, end)}»${marked.slice(end)}`,
    text,
  );
}

test('a snippet shows the clauses where they are closest, in the original spelling', () => {
  assert.equal(snippet('"cafe noir"', 'Spelt'), "'''«Caf&eacute;''' — NOIR»!");
  assert.match(snippet('left', 'Padded'), /^«left»(&nbsp;)+…right$/);
  assert.match(snippet('beta alpha', 'Spread'), /^…(filler )+«alpha» «beta»( filler)+…$/);
  assert.match(snippet('the rare', 'Long'), /^…(«the» )+«rare»( filler)+…$/);
});
