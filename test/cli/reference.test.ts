import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { output, ROOT } from './harness.js';

const pages = fs.readdirSync(path.join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const read = (name: string) => fs.readFileSync(path.join(ROOT, 'docs', name), 'utf8');

test('every command has help and is in the overview, and a page that shows it has each of its flags', () => {
  const commands = [...output('--help').matchAll(/^ {2}vedic (\w+) {2}/gm)].map((match) => match[1]);
  assert.ok(commands.length >= 14);
  const overview = read('command-line.md');
  const missing = commands.flatMap((command) => {
    const help = output(command, '--help');
    assert.match(help, new RegExp(`Examples:\n  vedic ${command} `));
    const text = overview + pages.map(read).filter((page) => page.includes(`vedic ${command}`));
    const flags = [...help.matchAll(/^ {2}(--[\w-]+)/gm)].map((match) => match[1]);
    return [
      ...(overview.includes(`\`${command}\``) ? [] : [command]),
      ...flags.filter((flag) => !new RegExp(`${flag}(?![\\w-])`).test(text)).map((flag) => `${command} ${flag}`),
    ];
  });
  assert.deepEqual(missing, []);
});
