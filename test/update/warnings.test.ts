import assert from 'node:assert/strict';
import { test } from 'node:test';
import { APPLE, document, page, revision } from '../input/dumps.js';
import { built, save, updated } from './fixture.js';

const CUT_HISTORY = page(7, 'Cut', ...Array.from({ length: 1000 }, (_, n) => revision(100 + n, 'a')));

async function warningsOfUpdate(held, added) {
  const out = await built([save(document(held))]);
  return (await updated(out, [save(document(added))], { compact: true })).warnings;
}

test('an update warns of a history that its dump has probably cut', async () => {
  assert.match((await warningsOfUpdate(APPLE, CUT_HISTORY)).join(), /"Cut" has exactly 1,000 revisions/);
});

test('an update does not repeat what the build warned of', async () => {
  assert.deepEqual(await warningsOfUpdate(CUT_HISTORY, APPLE), []);
});
