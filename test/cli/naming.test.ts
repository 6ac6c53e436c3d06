// A note or an error names an option as its reader types it. The server's and the page's are in test/web.
import assert from 'node:assert/strict';
import path from 'node:path';
import { after, test } from 'node:test';
import { build, open, update } from '../../packages/cli/src/library.js';
import { buildIndex, dumpOf, jsonLines, needsTerminal, onTerminal, scratch, vedic } from './harness.js';

const PAGES = Array.from({ length: 11 }, (_, i) => ({ title: `Mill ${i}`, texts: ['C++ mill', 'old C++ mill'] }));
const dir = buildIndex('index', dumpOf(PAGES));
const index = open(path.join(scratch, dir));
after(() => index.close());

function assertHas(text: string, wanted: string) {
  assert.ok(text.includes(wanted), `${JSON.stringify(wanted)} is not in ${JSON.stringify(text)}`);
}

test('the terminal names flags', () => {
  const calls = [
    ['blame C++', 'To keep all, use --match exact.'],
    ['blame /mill/', 'For a regular expression, use --match regex.'],
    ['blame {{mill}} --match reading', 'To find it, use --match source.'],
    ['query pageid:1', 'Choose the page with --page TITLE.'],
    ['query ns:Talk', 'Choose namespaces with --namespace NAME.'],
    ['query before:2008', 'Choose the time with --at DATE or --from DATE or --to DATE.'],
    ['query mill --gone --latest', '--gone keeps the pages that no longer match and --latest those'],
    ['query mill --at 2007 --latest', '--at and --latest cannot be used together.'],
    ['query mill --from 2009 --to 2008', '--from (2009) is after --to (2008).'],
    ['query mill --at soon', 'The date "soon" in --at is not valid'],
    ['query mill --rerank -1', '--rerank must be a whole number, 0 or more, not -1.'],
    ['query insource:/./ --time-limit 0', 'raise --time-limit.'],
    ['edits --user=', '--user takes names'],
    ['pages --offset -1', '--offset must be'],
    ['show Mill_1 --at soon', 'in --at is not valid'],
    ['diff Mill_1 --to soon', 'in --to is not valid'],
    ['serve --timeout-ms 0', '--timeout-ms must be a whole number from 1'],
  ];
  for (const [call, wanted] of calls) {
    const [command, ...words] = call.split(' ');
    assertHas(vedic([command, dir, ...words]).stderr, wanted);
  }
});

test('advice leaves out the options that the question does not take', () => {
  assert.deepEqual(index.trend('before:2008').notes, [
    'There is no keyword before:, so it was searched for as a word.',
  ]);
});

test('a batch and the library name fields', () => {
  const asks = [
    [{ query: 'pageid:1' }, 'Choose the page with "page": "TITLE".'],
    [{ query: 'ns:Talk' }, 'Choose namespaces with "namespaces": "NAME".'],
    [{ query: 'mill', gone: true, latest: true }, '"gone" keeps the pages that no longer match and "latest" those'],
    [{ query: 'mill', from: '2009', to: '2008' }, '"from" (2009) is after "to" (2008).'],
    [{ query: 'mill', sort: 'best' }, '"sort" must be score or oldest or newest, not "best".'],
    [{ query: 'mill', timeLimitMs: -1 }, '"timeLimitMs" must be a whole number'],
  ] as const;
  const { stdout } = vedic(['query', dir, '--batch', '-'], asks.map(([ask]) => JSON.stringify(ask)).join('\n'));
  const answers = jsonLines(stdout);
  for (const [i, [{ query, ...options }, wanted]] of asks.entries()) {
    const { error, notes } = answers[i];
    assertHas(error ?? notes[0], wanted);
    if (error) assert.throws(() => index.search(query, options), { message: error });
    else assert.deepEqual(index.search(query, options).notes, notes);
  }
  assertHas(index.blame('C++').notes[0], 'To keep all, use "match": "exact".');
});

test('a batch takes the namespaces that the library takes', () => {
  const asks = [['Main'], 'Main', 0, [1]].map((namespaces) =>
    JSON.stringify({ query: 'mill', count: true, namespaces }),
  );
  const answers = jsonLines(vedic(['query', dir, '--batch', '-'], asks.join('\n')).stdout);
  assert.deepEqual(
    answers.map(({ total }) => total),
    [11, 11, 11, 0],
  );
});

test("the library's builds name fields, where the terminal's name flags", async () => {
  const [dump, out] = ['index.xml', dir].map((name) => path.join(scratch, name));
  await assert.rejects(build({ inputs: [dump], out, chunkSize: 1 }), { message: /^"chunkSize" must be/ });
  await assert.rejects(build({ inputs: [dump], out, namespaces: [0] }), {
    message: /"namespaces" was not set and is now 0\. Add "force" to replace it.* use "vedic update"\.$/,
  });
  await assert.rejects(build({ inputs: [dump] }), { message: 'Name the index folder with "out".' });
  assertHas(vedic(['build', dump, '--out', out, '--namespace', '0']).stderr, 'Add --force to replace it');

  const heard: string[] = [];
  const { warnings } = await update({ inputs: [dump], out, wholeWiki: true, onWarning: (text) => heard.push(text) });
  assert.deepEqual([warnings, heard], Array(2).fill(['"wholeWiki" is only for a live wiki, so it was ignored']));
});

test(
  'the prompt names its own commands, and says when only the command line has an option',
  needsTerminal,
  async () => {
    const { child, expect, ended } = onTerminal(`NO_COLOR=1 vedic query ${dir}`);
    const lines = [
      ['before:2008', /Choose the time with :at DATE or :from DATE or :to DATE\./],
      [':at soon', /The date "soon" in :at is not valid/],
      [':limit -1', /:limit must be a whole number/],
      [':blame C++', /use --match exact on the command line\.[^]*use --all on the command line, or :page TITLE\./],
    ] as const;
    for (const [line, answer] of lines) {
      await expect(/all history> /);
      child.stdin.write(`${line}\r`);
      await expect(answer);
    }
    await expect(/all history> /);
    child.stdin.write('\x04');
    assert.equal(await ended, 0);
  },
);
