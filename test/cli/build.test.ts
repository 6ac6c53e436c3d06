import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { sampleDump } from '../../scripts/demo/sample.js';
import {
  assertFails,
  json,
  needsTerminal,
  onTerminal,
  output,
  scratch,
  shell,
  start,
  vedic,
  writeDump,
} from './harness.js';

const xml = sampleDump();
const dump = writeDump('sample.xml', xml);
const VERSIONS = xml.split('<revision>').length - 1;

test('a build reports stages on standard error and its summary on standard output, and only runs once', () => {
  const { status, stdout, stderr } = vedic(['build', dump, '--out', 'index', '--memory', '0.5GiB']);
  assert.equal(status, 0, stderr);
  assert.match(stderr, /^\[2\/6\] extract[^]*^\[5\/6\] merge/m);
  assert.ok(!stderr.includes('\x1b'));
  assert.match(stdout, /^Built index in .* reused none\.\n/);
  assert.ok(stdout.endsWith(output('stats', 'index')));
  assert.match(output('build', dump, '--out', 'index'), /^index is up to date/);

  const { tasks, warnings, versions, bytes } = json('build', dump, '--out', 'index', '--force');
  assert.deepEqual([tasks.reused, warnings, versions, bytes], [0, [], VERSIONS, json('stats', 'index').bytes]);
  assert.match(output('status', 'index'), /^The build is finished/);
  assert.equal(json('verify', 'index').versions, VERSIONS);
});

test('the filters reach the build', () => {
  const talk = json('build', '--namespace', '1', '--namespace', '2', dump, '--out', 'talk', '--max-versions', '3');
  assert.deepEqual([talk.pages, talk.versions], [1, 3]);
  assert.equal(json('build', dump, '--out', 'articles', '--skip-redirects').pages, xml.split('<page>').length - 2);
});

test('a cut dump fails, and --salvage builds it with a warning', () => {
  writeDump('cut.xml', xml.slice(0, xml.length / 2));
  assertFails(['build', 'cut.xml', '--out', 'cut'], 1, /cut\.xml.*--salvage/);
  const { status, stdout, stderr } = vedic(['build', 'cut.xml', '--out', 'cut', '--salvage', '--json']);
  assert.equal(status, 0, stderr);
  assert.ok(stderr.includes(`warning: ${JSON.parse(stdout).warnings[0]}\n`));
});

test('Ctrl-C stops a build and says how to resume it', async () => {
  const { child, expect, ended, seen } = start('build', '-', '--out', 'stopped');
  child.stdin.write(xml.slice(0, 5000));
  await expect(/\[\d\/6\]/, 'stderr');
  assert.equal(json('status', 'stopped').state, 'running');
  child.kill('SIGINT');
  assert.equal(await ended, 1);
  assert.match(seen.stderr, /error: .*Run the same command again to resume it\.\n$/);
  assert.match(output('status', 'stopped'), /^The build has stopped/);
  assertFails(['query', 'stopped', 'storm'], 1, /vedic build/);
  assert.equal(JSON.parse(shell('vedic build - --out stopped --json < sample.xml').stdout).versions, VERSIONS);
});

test('on a terminal, progress is redrawn in place and gives way to the summary', needsTerminal, async () => {
  const slowly = '(head -c 5000 sample.xml; until [ -e go ]; do sleep 0.05; done; tail -c +5001 sample.xml)';
  const { expect, ended } = onTerminal(`${slowly} | NO_COLOR=1 vedic build - --out shown`);
  await expect(/\[\d\/6\] \w+[^\n]*\[\d\/6\] \w+/);
  fs.writeFileSync(path.join(scratch, 'go'), '');
  await expect(/\[0JBuilt shown in /);
  assert.equal(await ended, 0);
});

test('verify fails on a damaged index', () => {
  output('build', dump, '--out', 'damaged');
  const files = fs.readdirSync(path.join(scratch, 'damaged'), { recursive: true, withFileTypes: true });
  const [largest] = files
    .filter((entry) => entry.isFile())
    .map((entry) => path.join(entry.parentPath, entry.name))
    .sort((a, b) => fs.statSync(b).size - fs.statSync(a).size);
  const bytes = fs.readFileSync(largest);
  bytes[bytes.length >> 1] ^= 4;
  fs.writeFileSync(largest, bytes);
  assertFails(['verify', 'damaged'], 1, /damaged/);
});

test('serve prints its URL, answers as query does, and exits with 0 on SIGTERM', async () => {
  output('build', dump, '--out', 'served');
  const { child, expect, ended } = start('serve', 'served', '--port', '0');
  const [url] = await expect(/http:\/\/127\.0\.0\.1:\d+(?=\S* )/);
  const answer = await (await fetch(`${url}/api/search?q=ferry&at=2012`)).json();
  assert.deepEqual(answer.hits, json('query', 'served', 'ferry', '--at', '2012').hits);
  assertFails(['serve', 'served', '--port', new URL(url).port], 1, /in use/);
  child.kill('SIGTERM');
  assert.equal(await ended, 0);
});

test('an index is exported in parts, put together again by an update from a pipe, and needs no upgrade', () => {
  output('build', dump, '--out', 'whole');
  const [title] = /(?<=<title>)[^<&]+/.exec(xml);
  const part = json('build', writeDump('part.xml', output('export', 'whole', '--page', title)), '--out', 'growing');
  const { status, stdout, stderr } = vedic(['update', 'growing', '-'], output('export', 'whole'));
  assert.equal(status, 0, stderr);
  assert.match(stderr, /^\[3\/7\] compare/m);
  assert.match(
    stdout.replace(/(?<=\d),(?=\d)/g, ''),
    new RegExp(`^Updated growing in .*: ${VERSIONS - part.versions} versions added, 0 removed`),
  );
  const again = json('update', 'growing', dump);
  assert.deepEqual(again, { ...again, versions: VERSIONS, added: 0, removed: 0, upToDate: true });
  assert.match(output('upgrade', 'growing'), /^growing is in the current format/);
  assertFails(['update', 'growing'], 2, /follows no wiki/);
});
