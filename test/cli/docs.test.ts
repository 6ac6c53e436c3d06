import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { ROOT, scratch, shell } from './harness.js';

function codeBlocks(page: string, language: string) {
  const text = fs.readFileSync(path.join(ROOT, 'docs', page), 'utf8');
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\`$`, 'gm'))].map((match) => match[1]);
}

// The package, as if installed beside the index that the demo builds.
fs.mkdirSync(path.join(scratch, 'node_modules'));
fs.symlinkSync(ROOT, path.join(scratch, 'node_modules/vedic'));
const demo = shell(
  '"$TEST_NODE" node_modules/vedic/node_modules/tsx/dist/cli.mjs node_modules/vedic/scripts/demo/run.ts',
);

test('the demo answers its questions, and ends by saying how to serve the index', () => {
  assert.equal(demo.status, 0, demo.stderr);
  assert.match(demo.stdout, /First added .* by OldSalt1821[^]*\{\+[^}]*opened[^]*vedic serve demo-index\s*$/);
});

test('each example of the README and the guide prints what they show', () => {
  const blocks = ['../README.md', 'guide.md'].flatMap((page) => codeBlocks(page, 'console'));
  const examples = blocks.flatMap((block) => block.split(/^\$ /m).slice(1));
  assert.ok(examples.length >= 10);
  // Times differ from run to run, and the last digits of a score from machine to machine.
  const steady = (text: string) => text.replace(/"ms":[\d.]+|(?<=\.\d{6})\d+/g, '').trimEnd();
  for (const example of examples) {
    const [command, ...shown] = example.split('\n');
    assert.equal(steady(shell(`exec 2>&1; ${command}`).stdout), steady(shown.join('\n')), command);
  }
});

test('the example of the library prints what its comments say', () => {
  const [example] = codeBlocks('library.md', 'js');
  fs.writeFileSync(path.join(scratch, 'example.mjs'), example);
  const { stdout, stderr } = shell('"$TEST_NODE" example.mjs');
  const promised = [...example.matchAll(/\/\/ → (.*)/g)].map((match) => `${match[1]}\n`);
  assert.ok(promised.length > 0);
  assert.equal(stdout, promised.join(''), stderr);
});
