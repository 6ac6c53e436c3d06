import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatTime, toSeconds } from '../../packages/common/src/text/time.js';

test('a time is spelt as a Date spells it, at the edges of every month of the years 0 to 9999', () => {
  for (let year = 0; year <= 9999; year++) {
    for (let month = 1; month <= 12; month++) {
      for (const seconds of [-1, 0, year * 251].map((offset) => toSeconds(year, month) + offset))
        assert.equal(formatTime(seconds), new Date(seconds * 1000).toISOString().replace('.000', ''));
    }
  }
});
