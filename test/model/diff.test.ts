import assert from 'node:assert/strict';
import { test } from 'node:test';
import { diffWords } from '../../packages/query/src/scans/diff/word-diff.js';
import { property } from '../support/seeded.js';
import { spell } from './check-pages.js';
import { Writer } from './random-text.js';

function checkedDiff(before, after) {
  const parts = diffWords(before, after);
  assert.deepEqual([spell(parts, 'added'), spell(parts, 'removed')], [before, after]);
  parts.forEach(({ kind, text }, i) => assert.ok(text !== '' && text.isWellFormed() && kind !== parts[i - 1]?.kind));
  return parts;
}

function changedCharacters(before, after) {
  return spell(checkedDiff(before, after), 'same').length;
}

test('changes are shown as an editor would mark them', () => {
  const cases = [
    'the [-psuedo-]{+pseudo+}-anarchism',
    'a town of [-1,750-]{+2,050+} people',
    'see {+[[+}Proudhon{+]]+} now',
    'it is [-very good-]{+quite bad+} indeed',
    'He [-was born in Paris-]{+later moved to rural Spain+}.',
    '[-Old words here and more of them-]{+Fresh text now and less to read+}',
    'A cat. {+A dog. +}A cow.',
    '<ref name="a"{+ +}/>',
    'top[-.-]{+!+}\n{{Link|ar}}\n{+{{Link|eu}}\n+}{{Link|id}}\nend[-.-]{+!+}',
    '无政府[-主-]{+思+}义 a[-&nbsp;-]{+&ndash;+}b',
    'one [-😀-]{+😁+}',
    'one\n\n{+two\n\n+}three',
    '{+all new+}',
    'the same',
  ];
  const marks = { same: ['', ''], added: ['{+', '+}'], removed: ['[-', '-]'] };
  for (const marked of cases) {
    const before = marked.replace(/\{\+.*?\+\}|\[-|-\]/gs, '');
    const after = marked.replace(/\[-.*?-\]|\{\+|\+\}/gs, '');
    assert.equal(
      checkedDiff(before, after)
        .map(({ kind, text }) => marks[kind].join(text))
        .join(''),
      marked,
    );
  }
});

property('the parts spell both texts', 400, (random) => {
  const writer = new Writer(random);
  const words = random.skewed(1, 1500);
  const before = writer.text(words);
  let after = random.chance(0.1) ? writer.text(words) : before;
  for (let edits = random.skewed(0, 40); edits > 0; edits--) after = writer.edit(after, words);
  checkedDiff(before, after);
});

property('thousands of small edits to a long text are each shown as small', 2, (random) => {
  const words = random.list(20_000, (i) => `w${random.skewed(0, 3000)}${i % 90 === 0 ? '\n' : ' '}`);
  const edited = words.map((word) => (random.chance(0.1) ? random.pick(['', 'other ', `w1 ${word}`]) : word));
  const before = words.join('');
  assert.ok(changedCharacters(before, edited.join('')) < before.length / 5);
});

property('a moved passage costs no more than itself, and repeated text is no obstacle', 5, (random) => {
  const paragraphs = random.list(60, () => `${random.list(80, () => `w${random.skewed(0, 3000)}`).join(' ')}\n\n`);
  const text = paragraphs.join('');
  const moved = paragraphs.splice(random.int(0, 59), 1)[0];
  paragraphs.splice(random.int(0, 59), 0, moved);
  assert.ok(changedCharacters(text, paragraphs.join('')) < 2.5 * moved.length);
  assert.ok(changedCharacters(`a ${text} b`, `c ${text}${text} d`) < 1.01 * text.length);
  const rows = '|-\n| yes || no\n'.repeat(3000);
  assert.ok(changedCharacters(`a\n${rows}b`, `c\n${rows}| yes\n${rows}d`) < 1.01 * rows.length);
});
