import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatTime, parseTime } from '@vedic/common';
import { TimeRange } from '../../packages/query/src/request/time-range.js';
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
    ['15 Juno 2007', 3],
    ['31 June 2007', 0],
    ['15.06.07', 0],
    ['14:30, June 2007', 0],
    ['14:30, 15 June 2007 (CST)', 21],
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
    assert.throws(() => TimeRange.of({ at }, {}), { code: 'USAGE', details: { parameter: 'at', position } }, at);
  assert.throws(() => TimeRange.of({ from: '2008', to: '2007' }, {}), /Swap/);
  assert.throws(() => TimeRange.of({ at: '2008', latest: true }, {}), /one scope/);
});

function spanOf(typed, site = {}) {
  const { start, end } = TimeRange.of({ from: typed, to: typed }, site);
  return [start, end];
}

test('dates are read as people write them and as wikis show them', () => {
  const cases = [
    ['2007-06', 'June 2007', 'jun. 2007', '06.2007', '6/2007', '2007年6月', 'junio de 2007'],
    ['2007-06-15', '15 June 2007', 'June 15, 2007', 'Friday, the 15th of June 2007', '15.06.2007', '15. 6. 2007'],
    ['2007-06-15', '15/06/2007', '06/15/2007', '15-Jun-2007', '15. Juni 2007', '15 июня 2007 г.', '2007년 6월 15일'],
    ['2007-06-15', '۱۵ ژوئن ۲۰۰۷', '١٥ يونيو ٢٠٠٧', '15 ביוני 2007', '15 มิถุนายน 2550', '2007. június 15.'],
    ['2007-05-05', '05/05/2007'],
    ['2007-06-15T14:30', '14:30, 15 June 2007', '15 Jun 2007, 14:30', '14:30, 15 June 2007 (UTC)\u200e'],
    ['2007-06-15T14:30', 'June 15, 2007 at 2:30 PM', '16:30, 15. Jun. 2007 (CEST)', '15 juin 2007 à 14:30'],
    ['2007-06-15T14:30', '2007年6月15日 (金) 14:30 (UTC)', '14h30 de 15 de junho de 2007', '15 June 2007 16:30 UTC+2'],
    ['2007-06-15T14:30', '15. kesäkuuta 2007 kello 14.30', '2007-06-15 14:30 (UTC)', '14h30min de 15 de junho de 2007'],
    ['2007-06-15T00:05:09', '12:05:09 am, 15 June 2007', new Date('2007-06-15T00:05:09.900Z')],
    ['2007-06-15T14:30:00', 'Fri, 15 Jun 2007 14:30:00 GMT', 'Fri Jun 15 2007 09:00:00 GMT-0530'],
  ];
  for (const [iso, ...spellings] of cases)
    for (const typed of spellings) assert.deepEqual(spanOf(typed), spanOf(iso), String(typed));
});

test("a month is named in the wiki's language, and what could mean two dates is refused", () => {
  assert.deepEqual(spanOf('listopad 2007', { language: 'hr' }), spanOf('2007-10'));
  assert.deepEqual(spanOf('listopad 2007', { baseUrl: 'https://cs.wiki.example/wiki/A' }), spanOf('2007-11'));
  assert.deepEqual(spanOf('15 Mehefin 2007', { language: 'cy' }), spanOf('2007-06-15'));
  assert.throws(() => spanOf('listopad 2007'), { code: 'USAGE' });
  assert.throws(() => spanOf('05/06/2007'), /ambiguous, and could mean 2007-06-05 or 2007-05-06/);
  assert.throws(() => spanOf(new Date(NaN)), { code: 'USAGE' });
});

property("any language's own long form of a date is read back", 200, (random) => {
  const language = random.pick('en de fr es it pt nl sv pl cs ru uk tr el fi hu ro id he ar hi ja zh ko ca'.split(' '));
  const date = new Date(random.int(11_000, 22_000) * 86_400_000);
  const typed = date.toLocaleDateString(language, { dateStyle: 'long', timeZone: 'UTC', calendar: 'gregory' });
  assert.deepEqual(spanOf(typed, { language }), spanOf(date.toISOString().slice(0, 10)), typed);
});
