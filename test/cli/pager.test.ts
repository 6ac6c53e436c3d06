import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildIndex, dumpOf, needsTerminal, onTerminal, shell } from './harness.js';

buildIndex(
  'index',
  dumpOf([
    { title: 'Long', texts: Array.from({ length: 2000 }, (_, i) => `apple ${i}`), comment: 'x'.repeat(60) },
    ...Array.from({ length: 30 }, (_, i) => ({ title: `Short ${i}`, texts: ['apple'] })),
  ]),
);

const MARKING_PAGER = `export NO_COLOR=1 PAGER='echo "LESS=$LESS"; sed "s/^/| /"';`;

async function screenOf(command: string, status = 0) {
  const { ended, seen } = onTerminal(command);
  assert.equal(await ended, status, seen.stdout);
  return seen.stdout;
}

test('only an answer longer than the screen goes to the pager, and its notes with it', needsTerminal, async () => {
  const long = await screenOf(`${MARKING_PAGER} vedic query index apple -i --limit 31`);
  assert.match(long, /^note: "-i".*\r\nLESS=FRX\r\n\| note: "-i"[^]*\| +31\. /);
  assert.doesNotMatch(await screenOf(`${MARKING_PAGER} vedic history index Short 1`), /LESS/);
});

test('the pager can be turned off, and a pipe never gets one', needsTerminal, async () => {
  const calls = ['vedic --no-pager history index Long', 'vedic history index Long --no-pager'];
  const screen = await screenOf(`${MARKING_PAGER} ${calls.join(';')}; VEDIC_PAGER= vedic history index Long`);
  assert.doesNotMatch(screen + shell(`${MARKING_PAGER} vedic history index Long`).stdout, /LESS/);
  assert.ok(screen.split('\n').length > 6000);
});

test('a pager that quits early is no failure, and one that does not exist is', needsTerminal, async () => {
  assert.equal((await screenOf(`PAGER='head -n 1' vedic history index Long`)).split('\n').length, 2);
  assert.match(await screenOf('PAGER=./absent vedic history index Long', 1), /Cannot run the pager "\.\/absent"/);
});
