import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sampleDump } from '../../scripts/demo/sample.js';
import { buildIndex, dumpOf, needsTerminal, onTerminal, output, writeDump } from './harness.js';

test('the prompt keeps its scope, outlives mistakes and follows a rebuild', needsTerminal, async () => {
  buildIndex('index', sampleDump());
  const { child, expect, ended } = onTerminal('NO_COLOR=1 vedic query index --limit 1 --count');
  async function type(line: string, answer: RegExp) {
    child.stdin.write(`${line}\r`);
    await expect(answer);
  }
  await expect(/all history> /);
  await type('ferry', /1\. Skerrow ferry[^]*For more: :more[^]*all history> /);
  await type(':at 2008', /2 pages match[^]*at 2008> /);
  await type(':more', /2\. Skerrow Islands[^]*at 2008> /);
  await type(':at 2008-13', /error: [^]*\^[^]*at 2008> /);
  await type(':frobnicate', /no command :frobnicate[^]*at 2008> /);
  await type(':from 2010', /from 2010> /);
  await type(':to 2012', /from 2010 to 2012> /);
  await type(':blame flying penguin', /First added .* by 192\.0\.2\.201[^]*2012> /);
  await type('half typed\x03:all', /all history> /);

  output('build', writeDump('new.xml', dumpOf([{ title: 'Fresh', texts: ['ferry'] }])), '--out', 'index', '--force');
  await type('ferry', /1\. Fresh[^]*all history> /);
  child.stdin.write('\x04');
  assert.equal(await ended, 0);
});

test('a long query shows its progress, and Ctrl-C stops it and keeps the prompt', needsTerminal, async () => {
  buildIndex('long', dumpOf([{ title: 'Long', texts: [`${'a'.repeat(100_000)} ferry`] }]));
  const { child, expect, ended } = onTerminal('NO_COLOR=1 vedic query long');
  await expect(/all history> /);
  // Each of its matches is known only at the end of the line.
  child.stdin.write(':matches insource:/a.*[bc]|a/\r');
  await expect(/Searching: \d+% in/);
  child.stdin.write('\x03');
  await expect(/Stopped\.[^]*all history> /);
  child.stdin.write('ferry\r');
  await expect(/1 page matches[^]*all history> /);
  child.stdin.write('\x04');
  assert.equal(await ended, 0);
});
