import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startProxy } from '../live/proxy.js';
import { testsOnWiki } from '../live/scratch-wiki.js';
import { buildIndex, dumpOf, output, start, vedic, writeDump } from './harness.js';

async function serving(...args: string[]) {
  const server = start('serve', ...args, '--port', '0', '--threads', '1');
  const [url] = await server.expect(/http:\/\/127\.0\.0\.1:\d+/);
  const titles = async (q: string) =>
    (await (await fetch(`${url}/api/search?q=${q}`)).json()).hits.map(({ title }) => title);
  return { ...server, titles };
}

const apple = { title: 'Apple', texts: ['green'] };
const index = buildIndex('index', dumpOf([apple]));

test('serve follows an update from a dump', async () => {
  const { child, ended, titles } = await serving(index);
  assert.deepEqual(await titles('ripe'), []);
  output('update', index, writeDump('newer.xml', dumpOf([{ ...apple, texts: ['green', 'ripe'] }])));
  assert.deepEqual(await titles('ripe'), ['Apple']);
  child.kill('SIGTERM');
  assert.equal(await ended, 0);
});

test('--update-every says so if the index follows no wiki', () => {
  const { status, stderr } = vedic(['serve', index, '--port', '0', '--update-every', '10m']);
  assert.match(stderr, /needs an index that follows a wiki. First run "vedic update index URL"/);
  assert.equal(status, 2);
});

testsOnWiki('en')('--update-every keeps a served index current, and outlasts a failed update', async (wiki, t) => {
  let isShut = false;
  const proxy = await startProxy(t, wiki, (_request, response) => isShut && response.writeHead(403).end());
  assert.equal(await start('build', `${proxy.url}/api.php`, '--out', 'live').ended, 0);
  isShut = true;
  const { child, ended, expect, titles } = await serving('live', '--update-every', '1s');
  await expect(/The update failed, and is tried again in 1\.0 s/, 'stderr');
  assert.deepEqual(await titles('quince'), []);
  await wiki.edit('Quince', 'A quince is hard.');
  isShut = false;
  await expect(/Updated: 1 version added/, 'stderr');
  assert.deepEqual(await titles('quince'), ['Quince']);
  child.kill('SIGINT');
  assert.equal(await ended, 0);
});
