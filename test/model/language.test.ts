import assert from 'node:assert/strict';
import { test } from 'node:test';
import { RULE_1 } from '@vedic/common';
import { MAX_CLAUSES, parsePhrase, parseQuery } from '../../packages/query/src/language/parse-query.js';
import { property } from '../support/seeded.js';

function spelt(query) {
  const { groups, excluded } = parseQuery(query, RULE_1);
  const phrase = (terms) => terms.join('+');
  return [...groups.map((group) => group.map(phrase).join('|')), ...excluded.map((terms) => `-${phrase(terms)}`)].join(
    ' ',
  );
}

test('queries mean what the manual says', () => {
  const cases = [
    ['a b OR c OR d e', 'a b|c|d e'],
    ['anarcho-capitalism 无政府', 'anarcho+capitalism 无+政+府'],
    ['-a b -"c d" -e-f', 'b -a -c+d -e+f'],
    ['“a b” „c d“ «e f» 「g h」', 'a+b c+d e+f g+h'],
    ['a or b "OR" AND', 'a or b or and'],
    ['"a OR -b"', 'a+or+b'],
    ['a - b — "" c', 'a b c'],
    ['a"b c"d\u3000e', 'a b+c d e'],
    ['caf&eacute; OR "CAFÉ noir"', 'cafe|cafe+noir'],
  ];
  for (const [query, meaning] of cases) assert.equal(spelt(query), meaning);
  assert.deepEqual(parsePhrase('a OR -"b', RULE_1), ['a', 'or', 'b']);
});

test('a malformed query is refused at the place of its fault', () => {
  const cases = [
    ['a "b c', 2, /never closed/],
    ['a -“b', 3, /never closed/],
    ['OR a', 0, /each side/],
    ['a OR', 2, /each side/],
    ['a OR OR b', 5, /each side/],
    ['a OR ...', 2, /each side/],
    ['a OR -b', 5, /exclusion/],
    ['c -a OR b', 5, /exclusion/],
    ['-a -b', 0, /only excludes/],
    [' ?! ', 0, /no letters/],
    ['a '.repeat(MAX_CLAUSES + 1), 2 * MAX_CLAUSES, /limit/],
  ];
  for (const [query, position, message] of cases)
    assert.throws(
      () => parseQuery(query, RULE_1),
      { code: 'USAGE', message, details: { parameter: 'query', position } },
      query,
    );
});

property('any text is a query or gets a clear refusal', 2000, (random) => {
  const query = random
    .list(random.int(0, 8), () => random.pick(['a', '中', ' ', ' ', '-', '"', '”', ' OR ', '\ud800', '&']))
    .join('');
  let parsed;
  try {
    parsed = parseQuery(query, RULE_1);
  } catch ({ code, details }) {
    return assert.ok(code === 'USAGE' && details.position <= query.length, query);
  }
  assert.ok(
    parsed.groups.length > 0 && [...parsed.groups.flat(), ...parsed.excluded].every((terms) => terms.length > 0),
  );
});
