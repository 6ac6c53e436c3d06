import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  passagesOf,
  readingPieces,
  sourcePieces,
  withMarks,
  withOrigins,
} from '../../packages/web/src/page/text/pieces.js';
import { findPhrases, wholeWords } from '../../packages/web/src/page/text/words.js';
import { indexAt } from '../../packages/web/src/page/steps.js';
import { ticksOf } from '../../packages/web/src/page/time-axis.js';

const SEEDED = { seed: 6 };

test('a selection grows to whole words, except in scripts without spaces', () => {
  assert.equal(wholeWords('the oldest beacon here', 6, 14), 'oldest beacon');
  assert.equal(wholeWords('the oldest beacon', 3, 11), ' oldest ');
  assert.equal(wholeWords('برج المنارة هنا', 6, 8), 'المنارة');
  assert.equal(wholeWords('灯塔是位于海岸的', 5, 7), '海岸');
});

test('phrases are marked as whole words, and never read as patterns', () => {
  assert.deepEqual(findPhrases('Art, party, ART', ['art']), [
    [0, 3],
    [12, 15],
  ]);
  assert.deepEqual(findPhrases('red\n fox', ['red fox', ' ']), [[0, 8]]);
  const phrase = fc.string({ minLength: 1 }).filter((text) => !text.includes(' '));
  fc.assert(
    fc.property(phrase, (text) => assert.deepEqual(findPhrases(`я ${text} я`, [text]), [[2, 2 + text.length]])),
    SEEDED,
  );
});

test('cutting a text by authors and marks loses nothing, and gives each character its own author', () => {
  const part = fc.tuple(fc.string({ unit: fc.constantFrom('a', 'b', ' ', '\n'), minLength: 1 }), fc.nat(3));
  const property = fc.property(fc.array(part, { minLength: 1 }), (parts) => {
    const source = parts.map(([text]) => text).join('');
    let end = 0;
    const spans = parts.map(([text, revisionId]) => ({ start: end, end: (end += text.length), revisionId }));
    const pieces = withMarks(withOrigins(sourcePieces(source), spans), ['a', 'a b']);
    const characters = (list) => list.flatMap(([text, fact]) => [...text].map((character) => character + fact));
    const passages = passagesOf(pieces).map(({ pieces, revisionId }) => [
      pieces.map(({ text }) => text).join(''),
      revisionId,
    ]);
    assert.deepEqual(characters(pieces.map(({ text, revisionId }) => [text, revisionId])), characters(parts));
    const letters = (list) => characters(list).filter((each) => /^[ab]/.test(each));
    assert.deepEqual(letters(passages), letters(parts));
    assert.equal(
      pieces.map(({ text, isMarked }) => (isMarked ? text : '')).join(''),
      findPhrases(source, ['a', 'a b'])
        .map((range) => source.slice(...range))
        .join(''),
    );
  });
  fc.assert(property, SEEDED);
});

test('the reading view leaves no gap where only markup stood', () => {
  const source = 'A\n\n[[de:B]]\n[[fr:B]]\n\nC';
  const folds = [3, 12].map((start) => ({ start, end: start + 8, kind: 'language', shows: '' }));
  assert.equal(
    readingPieces(source, folds, new Set())
      .map(({ text }) => text)
      .join(''),
    'A\n\nC',
  );
});

test('indexAt agrees with a scan', () => {
  const property = fc.property(fc.array(fc.nat(20), { minLength: 1 }), fc.nat(20), (times, time) => {
    times.sort((a, b) => a - b);
    assert.equal(
      indexAt(times, time),
      Math.max(
        0,
        times.findLastIndex((other) => other <= time),
      ),
    );
  });
  fc.assert(property, SEEDED);
});

test('an axis gets round dates that suit its length', () => {
  const labels = (start, end, most) =>
    ticksOf({ start: Date.parse(start), end: Date.parse(end) }, most).map(({ label }) => label);
  assert.deepEqual(labels('2001-10-11', '2016-03-01', 4), ['2005', '2010', '2015']);
  assert.deepEqual(labels('2020-02-10', '2020-12-01', 4), ['Apr 2020', 'Jul 2020', 'Oct 2020']);
  assert.deepEqual(labels('2020-02-10T05:00Z', '2020-02-12T09:00Z', 4), ['11 Feb 2020', '12 Feb 2020']);
});
