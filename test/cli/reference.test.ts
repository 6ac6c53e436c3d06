import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { reference, REFERENCE_FILE } from '../../scripts/reference.js';
import { output } from './harness.js';

const page = fs.readFileSync(REFERENCE_FILE, 'utf8');
const all = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);

test('the reference is current', async () => {
  assert.equal(page, await reference(), 'docs/reference.md is out of date. Run "npm run reference".');
});

test('the reference has the commands and flags that the program itself lists', () => {
  const commands = all(output('--help'), /^ {2}vedic (\w+) {2}/gm);
  assert.deepEqual(all(page, /^## ([a-z]+)$/gm), commands);
  const [common, ...sections] = page.split(/^## [a-z]+$/m).map((part) => all(part, /^\| `(--[\w-]+)/gm));
  for (const [i, command] of commands.entries()) {
    const help = output(command, '--help');
    assert.match(help, new RegExp(`Examples:\n  vedic ${command} `));
    assert.deepEqual([...sections[i], ...common].sort(), all(help, /^ {2}(--[\w-]+)/gm).sort(), command);
  }
});
