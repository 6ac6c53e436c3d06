import assert from 'node:assert/strict';
import { after } from 'node:test';
import { parseTime, VedicError } from '@vedic/common';
import { open } from '@vedic/query';
import { buildDumps } from '../support/build.js';
import { property } from '../support/seeded.js';
import { APPLE, document, PEAR } from './dumps.js';

const index = open((await buildDumps([document(APPLE + PEAR)])).out);
after(() => index.close());

const QUERY_PIECES = [
  ...[
    'apple',
    'red',
    'pear',
    'OR',
    'or',
    ' ',
    ' ',
    ' ',
    '-',
    '"',
    '“',
    '」',
    '(',
    '*',
    '\\',
    '\n',
    '\0',
    '%',
    '_',
    ':',
  ],
  ...[')', ' AND ', ' NOT ', '~2', '/', '/ ', '[', ']', '{{', '}}', '[[', '|', '+', '?', '.', '#', '$'],
  ...[
    'insource:/',
    'intitle:',
    'intitle:/',
    'exact:',
    'reads:',
    'prefix:',
    'hastemplate:',
    'incategory:',
    'linksto:',
  ].map((keyword) => ` ${keyword}`),
  ...['é', '\u0301', '无', '😀', '\ud83d', '\ufdfa', 'ß', '&amp;', '&#', '&#x110000;', '__proto__', 'constructor'],
];
const DATE_PIECES = [
  '2010',
  '0000',
  '9999',
  '01',
  '02',
  '12',
  '29',
  '31',
  '24',
  '60',
  '7',
  '-',
  '-',
  ':',
  'T',
  ' ',
  'Z',
  '+',
  '.',
  '٢',
];

const jumble = (random, pieces, most) => random.list(random.skewed(0, most), () => random.pick(pieces)).join('');

/** Runs the call, which may only fail as a wrong call that points into `text`, or as a page that is not there. */
function attempt(text, call) {
  try {
    call();
  } catch (error) {
    const isExpected = error instanceof VedicError && ['USAGE', 'NOT_FOUND'].includes(error.code);
    if (!isExpected) throw new Error(`${JSON.stringify(text.slice(0, 200))} fails`, { cause: error });
    const { position = 0 } = error.details;
    assert.ok(position >= 0 && position <= text.length, `${error.message} points outside ${text}`);
  }
}

property('any query, phrase or title gets an answer or a usage error', 40, (random) => {
  for (let round = 0; round < 20; round++) {
    const text = jumble(random, QUERY_PIECES, random.chance(0.02) ? 20_000 : 12);
    attempt(text, () => index.search(text, { snippets: true }));
    attempt(text, () => index.blame(text));
    attempt(text, () => index.matches(text));
    attempt(text, () => index.trend(text, { occurrences: true }));
    attempt(text, () => index.history(text));
  }
});

property('any date gets an answer or a usage error', 40, (random) => {
  for (let round = 0; round < 50; round++) {
    const text = (random.chance(0.7) ? '2010' : '') + jumble(random, DATE_PIECES, 12);
    attempt(text, () => index.search('apple', { [random.pick(['at', 'from', 'to'])]: text }));
    const span = parseTime(text);
    if ('first' in span) assert.ok(Number.isInteger(span.first) && span.first <= span.last, text);
  }
});

property('a full date is read as the calendar reads it, or refused if it is in no calendar', 40, (random) => {
  for (let round = 0; round < 50; round++) {
    const two = (most) => String(random.int(0, most)).padStart(2, '0');
    const local = `${two(99)}${two(99)}-${two(13)}-${two(32)}T${two(24)}:${two(60)}:${two(60)}`;
    const zone = random.pick(['Z', `+${two(23)}:${two(59)}`, `-${two(23)}:${two(59)}`]);
    const exists = new Date(`${local}Z`).toJSON()?.startsWith(local);
    const expected = exists ? Date.parse(local + zone) / 1000 : undefined;
    assert.equal(parseTime(local + zone).first, expected, local + zone);
  }
});
