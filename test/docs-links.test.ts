import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

const root = path.resolve(import.meta.dirname, '..');
const read = (file: string): string => fs.readFileSync(path.join(root, file), 'utf8');
const proseOf = (page: string): string => read(page).replace(/^```[^]*?^```$/gm, '');
const all = (text: string, pattern: RegExp): string[] => [...text.matchAll(pattern)].map((match) => match[1]);

function filesIn(folder: string, pattern: RegExp): string[] {
  const names = fs.readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => pattern.test(name) && !name.includes('node_modules'))
    .map((name) => `${folder}/${name}`);
}

function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
}

/** Whether a path from the root, with or without an anchor, leads to a file and a heading. */
function resolves(target: string): boolean {
  const [file, anchor] = target.split('#');
  if (!fs.existsSync(path.join(root, file))) return false;
  return anchor === undefined || all(proseOf(file), /^#+ (.*)$/gm).some((heading) => anchorOf(heading) === anchor);
}

/** The links of a page within the repository, as paths from the root. */
function linksOf(page: string): string[] {
  const links = all(proseOf(page), /\]\((?!https?:)([^)]*)\)/g);
  return links.map((link) => (link.startsWith('#') ? page + link : path.posix.join(path.dirname(page), link)));
}

const pages = ['README.md', ...filesIn('docs', /\.md$/)];

test('a missing file or heading does not resolve', () => {
  const targets = ['README.md', 'README.md#limits', 'README.md#limit', 'MISSING.md'];
  assert.deepEqual(targets.map(resolves), [true, true, false, false]);
});

test('every link in the docs leads to a file and a heading', () => {
  const broken = (page: string): string[] =>
    linksOf(page).flatMap((link) => (resolves(link) ? [] : `${page}: ${link}`));
  assert.deepEqual(pages.flatMap(broken), []);
});

test('every page can be reached from the README', () => {
  const reached = new Set(['README.md']);
  for (const page of reached)
    for (const [file] of linksOf(page).map((link) => link.split('#'))) if (pages.includes(file)) reached.add(file);
  assert.deepEqual([...reached].sort(), [...pages].sort());
});

test('every page that a message or a comment names is there', () => {
  const folders = ['packages', 'scripts', 'test'];
  const sources = ['eslint.config.js', '.ci/run', ...folders.flatMap((folder) => filesIn(folder, /\.[jt]sx?$/))];
  const named = sources.flatMap((source) =>
    all(read(source), /\b(docs\/[\w/-]+\.md(?:#[\w-]+)?)/g).map((target) => ({ source, target })),
  );
  assert.ok(named.length > 0);
  assert.deepEqual(
    named.filter(({ target }) => !resolves(target)),
    [],
  );
});
