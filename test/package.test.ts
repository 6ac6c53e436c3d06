import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { ESLint } from 'eslint';
import { sampleDump } from '../scripts/demo/sample.js';
import { tempFolder } from './support/build.js';

const root = path.resolve(import.meta.dirname, '..');
const run = (cwd, ...args) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** The published files beside the run-time dependencies alone, as an install would lay them out. */
function install() {
  const folder = tempFolder();
  const { files, dependencies, optionalDependencies } = JSON.parse(
    fs.readFileSync(path.join(root, 'package.json'), 'utf8'),
  );
  for (const name of [...files.filter((file) => !file.startsWith('!')), 'package.json']) {
    fs.cpSync(path.join(root, name), path.join(folder, 'node_modules/vedic', name), { recursive: true });
  }
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    fs.symlinkSync(path.join(root, 'node_modules', name), path.join(folder, 'node_modules', name), 'junction');
  }
  return folder;
}

test('the published files build and search without the sources or the development packages', () => {
  const folder = install();
  fs.writeFileSync(path.join(folder, 'wiki.xml'), sampleDump());
  const script = `
    import * as vedic from 'vedic';
    const { pages } = await vedic.build({ inputs: ['wiki.xml'], out: 'index' });
    const { total } = vedic.open('index').search('the', { count: true });
    console.log(JSON.stringify({ names: Object.keys(vedic), pages, total }));`;
  const { names, pages, total } = JSON.parse(run(folder, '--input-type=module', '-e', script));
  assert.deepEqual(names, ['VedicError', 'build', 'open', 'update', 'upgrade']);
  assert.equal(pages, sampleDump().split('<page>').length - 1);
  assert.ok(total > 0);
  const answer = run(folder, 'node_modules/vedic/dist/vedic.cjs', 'query', 'index', 'the', '--count', '--json');
  assert.equal(JSON.parse(answer).total, total);
});

test('the linter refuses imports against the grain of the packages', async () => {
  const eslint = new ESLint({ cwd: root });
  const faults = async (filePath, code) => (await eslint.lintText(code, { filePath }))[0].messages.length;
  assert.equal(await faults('packages/query/src/a.ts', "export * from '@vedic/common';"), 0);
  assert.equal(await faults('packages/query/src/a.ts', "export * from '@vedic/worker';"), 1);
  assert.equal(await faults('packages/web/src/a.ts', "await import('@vedic/coordinator');"), 1);
  assert.equal(await faults('packages/coordinator/src/a.ts', "export * from '../../merger/src/merge.js';"), 1);
  assert.equal(await faults('packages/merger/assembly/a.ts', "export * from '../../worker/assembly/piece';"), 1);
  assert.equal(await faults('packages/worker/src/a.ts', "export * from '@vedic/segment';"), 0);
  assert.equal(await faults('packages/worker/src/a.ts', "export * from '@vedic/query';"), 1);
  assert.equal(await faults('packages/coordinator/src/a.ts', "export * from '@vedic/query/types';"), 1);
  assert.equal(await faults('packages/segment/src/a.ts', "export * from '@vedic/query';"), 1);
  assert.equal(await faults('packages/markup/src/a.ts', "export * from '@vedic/segment';"), 1);
});

test('the linter refuses an import from a higher layer of query, or from another question', async () => {
  const eslint = new ESLint({ cwd: root });
  const rulesBroken = async (folder: string, code: string) => {
    const [{ messages }] = await eslint.lintText(code, { filePath: `packages/query/src/${folder}/a.ts` });
    return messages.map(({ ruleId }) => ruleId);
  };
  const allowed = [
    ['syntax', '../request/call.js'],
    ['scans/patterns', '../lines/prefilter.js'],
    ['questions/blame', '../../scans/plan-query.js'],
    ['questions/blame', './parts.js'],
  ];
  const refused = [
    ['request/names', '../../syntax/query.js'],
    ['syntax', '../engine/plan.js'],
    ['engine', '../scans/plan-query.js'],
    ['scans', '../questions/search/types.js'],
    ['scans/lines', '../patterns/text-plan.js'],
    ['scans/reading', '../plan-query.js'],
    ['questions/edits', '../blame/blame.js'],
    ['questions/edits', '../../open.js'],
  ];
  for (const [folder, file] of allowed) assert.deepEqual(await rulesBroken(folder, `export * from '${file}';`), []);
  for (const [folder, file] of refused) {
    for (const code of [`export * from '${file}';`, `export type * from '${file}';`, `await import('${file}');`])
      assert.deepEqual(await rulesBroken(folder, code), ['import-x/no-restricted-paths'], `${folder}: ${code}`);
  }
});

test('the picture of the packages has an arrow for each import between them, and no other', () => {
  const page = fs.readFileSync(path.join(root, 'docs/architecture.md'), 'utf8');
  const arrows = [...page.matchAll(/^ {2}(\w+) (?:-->|-\.->\|.*\|) ([\w &]+)$/gm)].flatMap(([, from, targets]) =>
    targets.split(' & ').map((to) => `${from} ${to}`),
  );
  const packages = fs.readdirSync(path.join(root, 'packages'));
  const imports = packages.flatMap((from) => {
    const folder = path.join(root, 'packages', from, 'src');
    const files = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => /\.tsx?$/.test(name));
    const source = files.map((name) => fs.readFileSync(path.join(folder, name), 'utf8')).join('');
    return packages.filter((to) => to !== 'common' && source.includes(`'@vedic/${to}`)).map((to) => `${from} ${to}`);
  });
  assert.deepEqual(arrows.filter((arrow) => packages.includes(arrow.split(' ')[0])).sort(), imports.sort());
});

test('the linter refuses an import circle, also one of types', async () => {
  const eslint = new ESLint({ cwd: root });
  const rulesBroken = async (code) =>
    (await eslint.lintText(code, { filePath: 'packages/common/src/errors.ts' }))[0].messages.map(
      ({ ruleId }) => ruleId,
    );
  assert.deepEqual(await rulesBroken("export { sha256 } from './sha256.js';"), []);
  assert.deepEqual(await rulesBroken("export { withFile } from './files.js';"), ['import-x/no-cycle']);
  const typeOnly = "import type { withFile } from './files.js';\nexport type WithFile = typeof withFile;";
  assert.deepEqual(await rulesBroken(typeOnly), ['import-x/no-cycle']);
});

test('a native module that is missing is named, with the way out', () => {
  const folder = install();
  for (const name of ['better-sqlite3', 'better-sqlite3-13']) fs.unlinkSync(path.join(folder, 'node_modules', name));
  fs.writeFileSync(path.join(folder, 'wiki.xml'), sampleDump());
  assert.throws(
    () => run(folder, 'node_modules/vedic/dist/vedic.cjs', 'build', 'wiki.xml', '--out', 'index'),
    ({ stderr }) =>
      /needs the native module better-sqlite3.*Install vedic again/s.test(stderr) && !/\n +at /.test(stderr),
  );
});
