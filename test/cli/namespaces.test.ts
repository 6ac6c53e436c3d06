import assert from 'node:assert/strict';
import { test } from 'node:test';
import { CURRENT_FORMAT, namespaceIds } from '@vedic/common';
import { sampleDump } from '../../scripts/demo/sample.js';
import { buildIndex, json, writeDump } from './harness.js';

const NAMES = { 0: '', 1: 'Diskussion', 2: 'Benutzer', 3: 'Benutzer Diskussion', 100: 'Portal' };
const site = { namespaces: Object.entries(NAMES).map(([id, name]) => ({ id: Number(id), name })) };
const ids = (option, known = site) => namespaceIds(option, known, CURRENT_FORMAT.tokenRule);

test('a namespace is read by number, by any of its names, and in any list', () => {
  const spellings = [
    [0, [0, '0', '', 'Main', '(main)', 'articles']],
    [1, [1, ' 1: ', 'diskussion', 'Talk:']],
    [2, ['User', 'Benutzerin']],
    [3, ['Benutzerin_Diskussion']],
    [100, ['100', 'Portal']],
  ];
  for (const [id, forms] of spellings) {
    for (const form of forms) assert.deepEqual([ids([form]), ids(form)], [[id], [id]], String(form));
    assert.deepEqual(ids(new Set(forms)), [id]);
  }
  assert.deepEqual(ids(undefined), []);
});

test('until the wiki is known, only numbers are read', () => {
  assert.deepEqual(ids(['Portal', ' 4 ', 1], null), [4, 1]);
});

test('what names no namespace is refused', () => {
  const details = { parameter: 'namespaces' };
  assert.throws(() => ids(['Portel']), { details, message: /Did you mean "Portal"\?/ });
  assert.throws(() => ids(['Unheard of']), { details, message: /It has Main, Diskussion, Benutzer, / });
  for (const option of [[1.5], [true], [[1]], {}])
    assert.throws(() => ids(option), { details, message: /must be a list/ });
});

test('a build keeps the pages that a question with the same namespaces lists', () => {
  const whole = buildIndex('whole', sampleDump());
  const dump = writeDump('part.xml', sampleDump());
  for (const typed of [[' 1: '], ['', 'Users'], ['(Main)', '1099511627776']]) {
    const flags = typed.flatMap((each) => ['--namespace', each]);
    json('build', dump, '--out', 'part', '--force', ...flags);
    const { pages } = json('pages', 'part');
    assert.ok(pages.length > 0);
    assert.deepEqual(pages, json('pages', whole, ...flags).pages);
  }
});
