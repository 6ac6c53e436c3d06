import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { sampleDump } from '../../scripts/demo/sample.js';
import { assertFails, buildIndex, json, jsonLines, output, scratch, start, vedic } from './harness.js';

const index = buildIndex('index', sampleDump());

function batch(input: string, ...flags: string[]) {
  const { status, stdout, stderr } = vedic(['query', index, '--batch', '-', ...flags], input);
  assert.deepEqual([status, stderr], [0, '']);
  return jsonLines(stdout);
}

test('a line is answered as the same query is alone, with snippets only if asked', () => {
  const [plain, detailed] = batch('{"query":"ferry","at":"2012"}\n{"query":"ferry","at":"2012","snippets":true}\n');
  assert.deepEqual(plain.hits, json('query', index, 'ferry', '--at', '2012', '--no-snippets').hits);
  assert.deepEqual(detailed.hits, json('query', index, 'ferry', '--at', '2012').hits);
  assert.equal(plain.hits[0].snippet, undefined);
  assert.match(detailed.hits[0].snippet.text, /ferry/);
});

test('a bad line gets an error, and the rest go on', () => {
  const lines: [string, RegExp][] = [
    ['{"query":', /not JSON/],
    ['["storm"]', /JSON object/],
    ['null', /JSON object/],
    ['{}', /"query" is missing/],
    ['{"query":7}', /"query" must be a string/],
    ['{"query":"storm","limit":"3"}', /"limit" must be a number/],
    ['{"query":"storm","namespaces":[true]}', /list of numbers or names/],
    ['{"query":"storm","limt":3}', /"limt" is none of/],
    ['{"query":"storm","limit":-1}', /limit/],
    ['{"query":"storm","at":"soon"}', /soon/],
    ['{"query":"storm","page":"Pufin"}', /Puffin/],
  ];
  const answers = batch([...lines.map(([line]) => line), '{"query":"kelp","limit":1}'].join('\n'));
  for (const [i, [, message]] of lines.entries()) assert.match(answers[i].error, message);
  assert.equal(answers[lines.length].hits[0].title, 'Kelp farming');
});

test('byte-order marks, CRLF and blank lines change nothing', () => {
  const text = '\ufeff{"query":"灯塔"}\r\n\r\n  \n{"query":"café\u2028soup"}\r\n';
  for (const encoding of ['utf8', 'utf16le'] as const) {
    fs.writeFileSync(path.join(scratch, 'asks.jsonl'), text, encoding);
    const answers = jsonLines(output('query', index, '--batch', 'asks.jsonl'));
    assert.deepEqual(
      answers.map(({ hits }) => hits[0].title),
      ['斯凯罗群岛', 'Port Ansel'],
    );
  }
});

test('flags are defaults, and the scope of a line replaces theirs whole', () => {
  const asks = [{}, { limit: 2, at: null }, { latest: true, limit: 9 }].map((ask) =>
    JSON.stringify({ query: 'ferry', ...ask }),
  );
  const [first, second, third] = batch(asks.join('\n'), '--at', '2008', '--limit', '1', '--count', '--snippets');
  assert.deepEqual([first.total, first.hits.length, second.total, second.hits.length], [2, 1, 2, 2]);
  assert.ok(first.hits[0].snippet);
  assert.deepEqual(third.hits, json('query', index, 'ferry', '--latest', '--limit', '9').hits);
});

test('each line is answered before the next arrives', async () => {
  const { child, expect, ended } = start('query', index, '--batch', '-');
  child.stdin.write('{"query":"bannock"}\n{"query":');
  await expect(/Skerrow bannock.*\n/);
  child.stdin.write('"kelp"}\n');
  await expect(/Kelp farming.*\n/);
  child.stdin.end();
  assert.equal(await ended, 0);
});

test('a missing batch file is a failure', () => {
  assertFails(['query', index, '--batch', 'missing.jsonl'], 1, /missing\.jsonl/);
});
