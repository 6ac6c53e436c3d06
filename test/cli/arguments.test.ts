import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { assertFails, buildIndex, dumpOf, json, output, ROOT, shell, vedic } from './harness.js';

const TITLES = ['2007', '1e3', '007', '7', '1000', 'true', '-dash', '-to', '--json'];
const index = buildIndex(
  'index',
  dumpOf([
    ...TITLES.map((title) => ({ title, texts: [`first ${title}`, `second ${title}`] })),
    { title: 'Two words', texts: ['apple pear', 'apple pear h at'] },
    { title: 'Apple', texts: ['apple pear plum'] },
  ]),
);

const titles = (...args: string[]) =>
  JSON.parse(output('query', index, '--json', ...args)).hits.map((hit) => hit.title);

test('queries and titles that look like numbers, booleans or flags stay text', () => {
  for (const word of ['007', '1e3', 'true']) assert.deepEqual(titles(word), [word]);
  for (const title of ['2007', '7', '-dash']) assert.equal(output('show', index, title), `second ${title}`);
  assert.equal(output('show', index, '--', '--json'), 'second --json');
  assert.deepEqual(titles('second', '--page', '007'), ['007']);
  assert.deepEqual(titles('second', '--page', '-dash'), ['-dash']);
  assert.deepEqual(titles('second', '--page', '-to'), ['-to']);
  assert.deepEqual(titles('second', '--page=--json'), ['--json']);
  assert.deepEqual(titles('plum', '--at', '2007'), ['Apple']);
  assert.deepEqual(titles('plum', '--at', '2006'), []);
});

test('unquoted words make one query or title, and -word excludes', () => {
  assert.deepEqual(titles('apple', 'pear', '-plum'), ['Two words']);
  assert.deepEqual(titles('-plum apple'), ['Two words']);
  assert.deepEqual(titles('apple', '--', '-plum'), ['Two words']);
  assert.deepEqual(titles('apple', '--latest', '-h'), ['Apple']);
  assert.deepEqual(titles('apple', '-at', '--latest'), ['Apple']);
  assert.equal(json('history', index, 'two', 'words').versions.length, 2);
});

test('--namespace repeats and takes one value each time', () => {
  assert.deepEqual(titles('--namespace', '4', '--namespace', '0', 'plum'), ['Apple']);
  assert.deepEqual(titles('--namespace', '4', 'plum'), []);
  assert.deepEqual(titles('--namespace', 'Talk', 'plum'), []);
  assert.deepEqual(titles('--namespace', 'main', 'plum'), ['Apple']);
});

test('a wrong call exits with 2 and names the fault', () => {
  const calls: [string[], RegExp][] = [
    [[], /Commands:/],
    [['qeury'], /no command "qeury". Did you mean query\?/],
    [['search', index, 'a'], /no command "search". Use "vedic query"/],
    [['query', index, 'a', '--limt', '3'], /no flag --limt. Did you mean --limit\?/],
    [['stats', index, '-j'], /no flag -j/],
    [['stats', index, 'extra'], /Unexpected argument "extra"/],
    [['stats', ''], /DIR.* is missing/],
    [['query', index], /QUERY is missing/],
    [['query', index, ''], /query/i],
    [['query', index, 'a', '--at', '2007', '--at', '2008'], /--at is given more than once/],
    [['query', index, 'a', '--json', '--json'], /--json is given more than once/],
    [['query', index, 'a', '--at', '--json'], /--at needs a value/],
    [['query', index, 'a', '--latest=no'], /--latest takes no value/],
    [['query', index, 'a', '--limit', '1e3'], /--limit must be a whole number/],
    [['query', index, 'a', '--limit', '-1'], /limit/],
    [['query', index, 'a', '--at', '2007', '--latest'], /latest/],
    [['query', index, 'a', '--all', '--limit', '3'], /--all and --limit/],
    [['query', index, 'a', '--format', 'xml'], /json, jsonl or csv/],
    [['show', index, 'Apple', '--revision', '1'], /Unexpected argument "Apple"/],
    [['build', 'index.xml'], /--out is required/],
    [['build', 'index.xml', '--out', 'other', '--memory', '512'], /--memory must be a size/],
    [['build', 'index.xml', '--out', 'other', '--threads', '0'], /threads/],
    [['serve', index, '--port', '65536'], /port/],
    [['serve', index, '--update-every', '10'], /--update-every must be a time .* such as 10m/],
    [['worker'], /--queue is required/],
    [['worker', 'redis://:secret@localhost'], /"redis:\/\/\*\*\*@localhost"/],
  ];
  for (const [args, message] of calls) assertFails(args, 2, message);
});

test('other failures exit with 1', () => {
  assertFails(['query', 'nowhere', 'a'], 1, /nowhere/);
  assertFails(['history', index, 'Aple'], 1, /Apple/);
  assertFails(['show', index, '--revision', '999'], 1, /999/);
  assertFails(['build', 'missing.xml', '--out', 'other'], 1, /missing\.xml/);
});

test('a caret points at the fault, counting wide characters twice', () => {
  assertFails(['query', index, '灯塔', '"open'], 2, /\n {2}灯塔 "open\n {7}\^\n$/);
  assertFails(['query', index, 'a', '--at', '2007-13'], 2, /\n {2}2007-13\n {7}\^\n$/);
});

test('--version is that of the package', () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  assert.equal(output('--version'), `${version}\n`);
});

test('-h gives the help wherever it stands, unless a program asks', () => {
  const help = output('help', 'query');
  for (const call of [['-h'], [index, 'apple', '-h'], [index, '-h', '--json'], [index, 'a', '--at', '2007', '-h']])
    assert.equal(output('query', ...call), help);
  assert.equal(output('help', '-h'), output('-h'));
  assert.match(output('query', index, 'apple', '--latest', '--', '-h'), /Apple/);
});

test('words that were probably meant as a flag or a time get a note', () => {
  const calls: [string[], RegExp][] = [
    [['-n', '5'], /"-n 5" was read as text.* write --limit 5\./],
    [['-n5'], /"-n5" was read as text.* write --limit 5\./],
    [['-at', '2007'], /"-at 2007" was read as text.* write --at 2007\./],
    [['-at=2007'], /write --at 2007\./],
    [['-latest'], /write --latest\./],
    [['-i'], /"-i" was read as text, not as a flag/],
    [['--at', '2007-06-15', '14:30'], /"14:30" was read as text.* --at "2007-06-15 14:30"/],
    [['--to=2007-06-15', '2:30', 'pm', 'pear'], /--to "2007-06-15 2:30 pm"/],
    [['--from', '2007', 'June', '15'], /--from "2007 June 15"/],
    [['--at', '2007', '06'], /--at "2007 06"/],
  ];
  for (const [words, note] of calls) {
    const { status, stderr } = vedic(['query', index, 'apple', ...words]);
    assert.equal(status, 0, stderr);
    assert.match(stderr, note);
  }
  for (const words of [['-plum'], ['--at', '2007', 'pear'], ['--at', '2007-06-15', '12'], ['--', '-n', '5']])
    assert.equal(vedic(['query', index, 'apple', ...words]).stderr, '');
});

test('an unquoted date that starts without its year is read whole', () => {
  const shown = (...words: string[]) => output('show', index, ...words);
  assert.equal(shown('--at', '1', 'January', '2007', 'true'), 'first true');
  assert.equal(shown('2007', '--at', 'January', '2,', '2007'), 'second 2007');
  assert.equal(shown('7', '--at', '23:59,', '1', 'January', '2007'), 'first 7');
  assert.equal(shown('7', '--at=2', 'Jan', '2007', '00:30', '+01:00'), 'first 7');
});

test('bash completes commands, flags and choices, and leaves the rest to file names', () => {
  const complete = (line: string) =>
    shell(
      `eval "$(vedic completion)"; COMP_WORDS=(vedic ${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1));` +
        '_vedic_yargs_completions; echo "${COMPREPLY[*]}"',
    ).stdout.trim();
  assert.equal(complete('qu'), 'query');
  assert.equal(complete('help bl'), 'blame');
  assert.equal(complete('query index word --lat'), '--latest');
  assert.equal(complete('history index --format c'), 'csv');
  assert.equal(complete(`query ''`), '');
});
