import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, buildIndex, dumpOf, json, jsonLines, output, vedic } from './harness.js';

const PAGES = [
  {
    title: 'Pier',
    texts: ['A [[boat|ferry]] calls, doi 10.1/a', 'vandal', 'A [[boat|ferry]] calls, doi 10.1/a', 'C++ 10.2/b 10.2/b'],
  },
  ...Array.from({ length: 12 }, (_, i) => ({ title: `Harbour ${i}`, texts: ['A harbour, a harbour and a pier'] })),
];
const index = buildIndex('index', dumpOf(PAGES));
const DOI = String.raw`insource:/10\.(?P<title>[0-9])\/(?P<suffix>\w)(?P<more>!)?/`;

test('notes go to standard error, and into JSON', () => {
  const cases: [string[], RegExp][] = [
    [['C++'], /exact:"C\+\+"/],
    [['"a ferry calls"'], /reads:"a ferry calls"/],
    [['linksto:Old pier'], /linksto: took only "Old"/],
    [['a harbour', 'pier'], /The shell took the quotes off "a harbour"/],
  ];
  for (const [words, note] of cases) {
    const { status, stdout, stderr } = vedic(['query', index, ...words, '--json']);
    assert.match(stderr, note);
    assert.deepEqual([status, JSON.parse(stdout).notes.map((each) => `note: ${each}\n`)], [0, [stderr]]);
  }
  assert.deepEqual(json('query', index, '"calls a ferry"').notes, []);
  assert.match(vedic(['query', index, 'harbour', '--format', 'csv']).stderr, /10 of 12 hits/);
  assert.equal(vedic(['query', index, 'harbour', '--format', 'csv', '--limit', '3']).stderr, '');
});

test('hits come after the titles, with what matched highlighted and reverted versions marked', () => {
  assert.match(output('query', index, 'pier'), /^Titles with these words:\n {2}Pier\n\n1\. Harbour 0/);
  assert.match(output('query', index, 'reads:"a ferry calls" OR exact:"++"'), /«A \[\[boat\|ferry\]\] calls»/);
  assert.match(output('query', index, 'vandal'), /revision 2, reverted\n[^]*--skip-reverted/);
  assert.match(
    output('query', index, 'vandal', '--skip-reverted'),
    /^No page.*\n1 other page matches only in versions/,
  );
  assert.deepEqual(
    ['linksto:Boat', 'exact:C++'].map((query) => json('query', index, query, '--gone').total),
    [1, 0],
  );
});

test('--only-matching lists each stay of a match, with its groups', () => {
  const stays = (...flags: string[]) =>
    json('query', index, DOI, '--only-matching', ...flags).matches.map(
      ({ text, added, removed }) => `${text} ${added.revisionId}-${removed?.revisionId ?? ''}`,
    );
  assert.deepEqual(stays(), ['10.1/a 1-2', '10.1/a 3-4', '10.2/b 4-']);
  assert.deepEqual(stays('--skip-reverted', '--gone'), ['10.1/a 1-4']);
  assert.equal(json('query', index, DOI, '--only-matching', '--limit', '1').truncated, true);
  assert.deepEqual(output('query', index, DOI, '--only-matching', '--latest', '--format', 'csv').split('\n'), [
    'pageId,title,namespace,text,addedRevisionId,addedTimestamp,addedContributor,addedReverted,' +
      'removedRevisionId,removedTimestamp,removedContributor,removedReverted,group_title,suffix,more',
    '1,"Pier",0,"10.2/b",4,"2007-01-04T00:00:00Z","Editor",false,,,,,"2","b",',
    '',
  ]);
  assert.match(
    output('query', index, 'ca* doi', '--only-matching'),
    /^Pier\n {2}calls {2}added 2007-01-01 by Editor \(1\)/,
  );
  assertFails(['query', index, '"a pier"', '--only-matching'], 2, /nothing whose matches could be listed/);
});

test('a trend counts occurrences, and draws several queries', () => {
  const call = ['trend', index, 'harb*', '--compare', DOI, '--occurrences', '--by', 'year'];
  assert.deepEqual(jsonLines(output(...call, '--format', 'jsonl')), [
    { period: '2007', pages: 12, occurrences: 24, query: 'harb*' },
    { period: '2007', pages: 1, occurrences: 2, query: DOI },
  ]);
  assert.match(output(...call), /^Occurrences[^]*\n2007 +24 +█+ +2 +█+\n/);
  assertFails(['trend', index, 'pier', '--compare', 'a OR'], 2, /Cannot compare with a OR/);
});

test('a malformed pattern is pointed at, and a time limit stops a query', () => {
  assertFails(['query', index, 'insource:/a(b/'], 2, /never closed[^]*\n {2}insource:\/a\(b\/\n {13}\^/);
  assertFails(['query', index, 'insource:/./', '--time-limit', '0'], 1, /longer than its limit/);
  assertFails(['query', index, 'pier', '--time-limit', 'soon'], 2, /number of seconds/);
  const { status, stdout } = vedic(
    ['query', index, '--batch', '-'],
    '{"query":"insource:/./","timeLimitMs":0}\n{"query":"pier"}',
  );
  assert.deepEqual([status, ...jsonLines(stdout).map(({ code }) => code)], [0, 'TIMED_OUT', undefined]);
});
