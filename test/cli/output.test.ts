import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { buildIndex, dumpOf, json, jsonLines, needsTerminal, onTerminal, output, shell, vedic } from './harness.js';

const NASTY = '\x1b]0;owned\x07\x9b2J\u202e\r';
// eslint-disable-next-line no-control-regex
const RAW_CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/;
const PAGES = 3000;
const LONG_TEXT = 'A long line of text.\n'.repeat(50_000);

const index = buildIndex(
  'index',
  dumpOf([
    {
      title: `Nasty${NASTY}x`,
      by: `who${NASTY}x`,
      comment: `why${NASTY}\nforged`,
      texts: ['calm', `calm ${NASTY} bait`],
    },
    { title: '=1+1', by: '@user', comment: '-2+3, "quoted"\nnext', texts: ['sum one two three', 'sum'] },
    { title: 'Long', comment: '长'.repeat(90), texts: [LONG_TEXT] },
    ...Array.from({ length: PAGES }, (_, i) => ({ title: `Page ${i}`, texts: [`common ${'filler '.repeat(i % 7)}`] })),
  ]),
);

test('no control character from a dump or a call is written raw', () => {
  const calls = [
    ['query', index, 'bait'],
    ['query', index, 'bait', '--json'],
    ['query', index, 'bait', '--format', 'csv'],
    ['blame', index, 'bait'],
    ['blame', index, 'bait', '--all'],
    ['blame', index, 'bait', '--format', 'jsonl'],
    ['history', index, json('query', index, 'bait').hits[0].title],
    ['diff', index, '2'],
    ['show', index, '--revision', '2', '--json'],
    ['query', index, `${NASTY} "open`],
    ['stats', NASTY],
  ];
  for (const call of calls) {
    const { stdout, stderr } = vedic(call);
    assert.match(stdout + stderr, /\\u009b2J\\u202e/, call.join(' '));
    assert.doesNotMatch(stdout + stderr, RAW_CONTROL);
    if (!call.includes('csv')) assert.doesNotMatch(stdout, /^forged/m);
  }
});

test('show and JSON lose nothing', () => {
  assert.equal(output('show', index, '--revision', '2'), `calm ${NASTY} bait`);
  assert.equal(json('show', index, '--revision', '2').text, `calm ${NASTY} bait`);
});

test('a terminal gets safe text, and colour unless NO_COLOR is set', needsTerminal, async () => {
  const plain = onTerminal('export NO_COLOR=1; vedic show index --revision 2; vedic query index bait');
  const coloured = onTerminal('vedic query index bait');
  assert.deepEqual([await plain.ended, await coloured.ended], [0, 0]);
  assert.match(plain.seen.stdout, /^calm \\u001b.* bait\r\n[^]*«bait»/);
  assert.doesNotMatch(plain.seen.stdout.replaceAll('\r\n', '\n'), RAW_CONTROL);
  assert.ok(coloured.seen.stdout.includes('\x1b[33mbait'));
});

test('a terminal gets long rows cut to its width, and a pipe gets them whole', needsTerminal, async () => {
  const { ended, seen } = onTerminal('NO_COLOR=1 vedic history index Long');
  assert.equal(await ended, 0);
  const row = seen.stdout.trimEnd().split('\n').at(-1) ?? '';
  assert.match(row, /^[ -~]+长+…$/);
  assert.ok([99, 100].includes(row.replaceAll('长', '..').length), row);
  assert.match(output('history', index, 'Long'), /长{90}\n$/);
});

test('CSV cells stay text, and numbers stay numbers', () => {
  assert.equal(
    output('history', index, '=1+1', '--format', 'csv', '--offset', '1'),
    'revisionId,timestamp,contributor,comment,minor,tokens,change,unknown,revertsTo,reverted\n' +
      `4,"2007-01-02T00:00:00Z","'@user","'-2+3, ""quoted""\nnext",false,1,-3,false,,false\n`,
  );
  assert.match(output('query', index, 'sum', '--format', 'csv'), /\n2,"'=1\+1",0,/);
  assert.equal(output('blame', index, 'absent', '--format', 'csv').split('\n').length, 2);
});

test('--all gives every hit in order, in every format', () => {
  const { hits } = json('query', index, 'common', '--limit', String(PAGES), '--no-snippets');
  assert.equal(hits.length, PAGES);
  assert.deepEqual(jsonLines(output('query', index, 'common', '--all', '--no-snippets', '--format', 'jsonl')), hits);
  const rest = json('query', index, 'common', '--all', '--no-snippets', '--offset', '5');
  assert.deepEqual([rest.total, rest.totalIsExact, rest.hits], [PAGES, true, hits.slice(5)]);
  assert.equal(output('query', index, 'common', '--all', '--format', 'csv').split('\n').length, PAGES + 2);
  assert.match(output('query', index, 'common', '--all'), /\n3000\. Page [^]*\n3,000 pages match\.\n$/);
});

test('blame shows the earliest pages, and exports all', () => {
  assert.match(output('blame', index, 'common'), /^The text has been in 3,000 pages[^]*and 2,990 more pages/);
  const { changes, pages } = json('blame', index, 'common');
  assert.deepEqual([changes.length, pages.length], [PAGES, PAGES]);
  assert.deepEqual(jsonLines(output('blame', index, 'common', '--format', 'jsonl')), changes);
});

test('a slow reader gets all of a large output', () => {
  assert.equal(shell('vedic show index Long | (sleep 0.5; cat)').stdout, LONG_TEXT);
  // Once Node's own stream has had a pipe, a write to it no longer waits.
  const unblocked = 'NODE_OPTIONS=--import=data:text/javascript,process.stdout';
  assert.equal(shell(`${unblocked} vedic show index Long | (sleep 0.5; cat)`).stdout, LONG_TEXT);
});

test('a reader that leaves early ends the command quietly', () => {
  const commands = [
    'vedic show index Long',
    'vedic query index common --all',
    'vedic blame index common --format csv',
    `(yes '{"query":"common"}' 2>/dev/null || true) | vedic query index --batch -`,
  ];
  for (const command of commands) {
    const { status, stdout, stderr } = shell(`${command} | head -n 1`);
    assert.deepEqual([status, stdout.split('\n').length, stderr], [0, 2, ''], command);
  }
});

test('output that cannot be written is a failure', { skip: !fs.existsSync('/dev/full') }, () => {
  const { status, stderr } = shell('vedic show index Long > /dev/full');
  assert.match(stderr, /^error: Cannot write the output \(ENOSPC.*\n$/);
  assert.equal(status, 1);
});
