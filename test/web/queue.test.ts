import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp } from '../../packages/web/src/app.js';
import { QueryPool } from '../../packages/web/src/query-pool.js';
import { request, scratchFolder } from './wiki.js';

async function start(t, options, policy = { onLoopback: true, name: '127.0.0.1' }) {
  const dir = scratchFolder();
  const threadFile = path.join(import.meta.dirname, 'held-thread.js');
  const pool = new QueryPool({ threadFile, dir, threads: 1, timeoutMs: 30_000, maxWaiting: 2, ...options });
  await pool.start();
  const app = createApp(pool, policy);
  const url = await app.listen({ port: 0, host: '127.0.0.1' });
  const release = () => fs.writeFileSync(path.join(dir, 'release'), '');
  const hasStarted = (q) => fs.existsSync(path.join(dir, `started-${q}`));
  const search = (q, more) => request(`${url}/api/search?q=${q}`, more);
  t.after(async () => {
    await pool.close();
    await app.close();
  });
  /** Resolves once the query occupies a thread. */
  async function hold() {
    const answer = search('held');
    while (!hasStarted('held')) await sleep(5, null, { signal: t.signal });
    return { answer };
  }
  return { pool, url, search, hold, release, hasStarted };
}

const task = (q) => ({ endpoint: 'search', parameters: { q } });
const LIMIT = { timeout: 60_000 };

test('a costly query stalls neither other queries nor the page', LIMIT, async (t) => {
  const { url, search, hold, release } = await start(t, { threads: 2 });
  const { answer } = await hold();
  const others = (async () => [(await search('a')).status, (await search('b')).status, (await request(url)).status])();
  assert.deepEqual(await Promise.race([answer, others]), [200, 200, 200]);
  release();
  assert.equal((await answer).status, 200);
});

test('past the queue, queries get a 503 at once, and those in it are answered', LIMIT, async (t) => {
  const { search, hold, release } = await start(t);
  const { answer } = await hold();
  const more = ['a', 'b', 'c'].map((q) => search(q));
  const refused = await Promise.race(more);
  assert.deepEqual([refused.status, refused.body.code, refused.headers['retry-after']], [503, 'BUSY', '1']);
  release();
  assert.deepEqual((await Promise.all([answer, ...more])).map(({ status }) => status).sort(), [200, 200, 200, 503]);
});

test('trends and counts leave a thread for the hits', LIMIT, async (t) => {
  const { pool, search, release, hasStarted } = await start(t, { threads: 2 });
  const trend = pool.run({ endpoint: 'trend', parameters: { q: ['held1'] } }, () => false);
  const count = pool.run({ endpoint: 'search', parameters: { q: 'held2', count: true } }, () => false);
  assert.equal((await search('hits')).status, 200);
  assert.equal(hasStarted('held2'), false);
  release();
  await Promise.all([trend, count]);
});

test('a query that stops at its deadline, or when its client leaves, keeps its thread', LIMIT, async (t) => {
  for (const timeoutMs of [500, 30_000]) {
    const { pool, search, hasStarted } = await start(t, { timeoutMs });
    const before = (await search('thread')).body;
    const hasLeft = () => timeoutMs > 500 && hasStarted('held-polite');
    await assert.rejects(pool.run(task('held-polite'), hasLeft), { reason: 'TIMEOUT' });
    assert.deepEqual((await search('thread')).body, before);
  }
});

test('a query that runs on past its deadline is stopped, and its thread replaced', LIMIT, async (t) => {
  const { search } = await start(t, { timeoutMs: 300 });
  const { status, body } = await search('held');
  assert.deepEqual([status, body.code], [503, 'TIMEOUT']);
  assert.match(body.error, /stopped after 0\.3 s/);
  // On a busy machine the new thread may take longer than this short deadline to start.
  let next = await search('next');
  for (let tries = 0; next.status === 503 && tries < 30; tries++) next = await search('next');
  assert.deepEqual(next.body, { q: 'next' });
});

test('the wait for a thread has a deadline too', LIMIT, async (t) => {
  const { pool, hasStarted } = await start(t, { timeoutMs: 200 });
  const outcomes = await Promise.allSettled(['held1', 'held2', 'last'].map((q) => pool.run(task(q), () => false)));
  assert.deepEqual([outcomes[0].reason.reason, outcomes[2].reason.reason], ['TIMEOUT', 'BUSY']);
  assert.equal(hasStarted('last'), false);
});

test('a query whose client has gone is not run', LIMIT, async (t) => {
  const { pool, hasStarted } = await start(t);
  await Promise.allSettled([pool.run(task('gone'), () => true), pool.run(task('wanted'), () => false)]);
  assert.deepEqual([hasStarted('gone'), hasStarted('wanted')], [false, true]);
});

test('a thread that dies costs one query a 500, with no stack trace', LIMIT, async (t) => {
  const logged = t.mock.method(console, 'error', () => {});
  const { search } = await start(t);
  const { status, body } = await search('crash');
  assert.deepEqual([status, Object.keys(body), body.code], [500, ['error', 'code'], 'INTERNAL']);
  assert.equal(logged.mock.callCount(), 1);
  assert.equal((await search('next')).status, 200);
});

test('closing lets the running query finish, and refuses the rest', LIMIT, async (t) => {
  const { pool, search, hold, release } = await start(t);
  const { answer } = await hold();
  const waiting = pool.run(task('waiting'), () => false);
  const closed = pool.close();
  await assert.rejects(waiting, /shutting down/);
  assert.equal((await search('late')).status, 503);
  release();
  assert.deepEqual((await answer).body, { q: 'held' });
  await closed;
});

test('off loopback, any Host header is accepted', LIMIT, async (t) => {
  const { search } = await start(t, {}, { onLoopback: false, name: '0.0.0.0' });
  assert.equal((await search('a', { headers: { host: 'wiki.example' } })).status, 200);
});
