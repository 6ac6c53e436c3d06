import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatTime, parseTime } from '@vedic/common';
import { TimeRange } from '../../packages/query/src/call/time-range.js';
import { property } from '../support/seeded.js';

property('a date of any precision spans just the seconds that start with it', 3000, (random) => {
  const time = random.chance(0.5) ? random.int(0, 2 ** 32) : random.int(-62e9, 253e9);
  const full = formatTime(time);
  assert.equal(Date.parse(full), time * 1000);
  const partial = full.slice(0, random.pick([4, 7, 10, 13, 16, 19]));
  const span = parseTime(
    random.pick([partial, partial.replace(/[-:T]/g, ''), partial.replace('T', ' '), `${partial}Z`]),
  );
  assert.deepEqual(
    [span.first - 1, span.first, span.last, span.last + 1].map((second) => formatTime(second).startsWith(partial)),
    [false, true, true, false],
  );
  const offset = random.pick(['+02:00', '-05:30', '+14:00']);
  const typed = full.slice(0, 19) + random.pick([offset, offset.replace(':', ''), ` ${offset}`, `.250${offset}`]);
  assert.equal(parseTime(typed).first * 1000, Date.parse(full.slice(0, 19) + offset));
});

test('a malformed date is refused at the place of its fault', () => {
  const cases = [
    ['', 0],
    ['yesterday', 0],
    ['15/06/2007', 0],
    ['2007-13', 5],
    ['2007-00', 5],
    ['2007-02-29', 8],
    ['19000229', 6],
    ['2007-06-15T24:00', 11],
    ['2007-06-15T12:60', 14],
    ['2007-06-15T12:00+25:00', 16],
    ['2007-06-15 noon', 11],
    ['20070', 4],
  ];
  for (const [at, position] of cases)
    assert.throws(() => TimeRange.of({ at }), { code: 'USAGE', details: { parameter: 'at', position } }, at);
  assert.throws(() => TimeRange.of({ from: '2008', to: '2007' }), /Swap/);
  assert.throws(() => TimeRange.of({ at: '2008', latest: true }), /one scope/);
});
