import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decodeHTMLStrict } from 'entities/decode';
import { decodeReference, RULE_1, RULE_2 } from '@vedic/common';
import { open } from '@vedic/query';
import { buildDumps } from '../support/build.js';
import { property, Random } from '../support/seeded.js';
import { naiveTokens } from './naive-tokens.js';
import { Writer } from './random-text.js';
import { dumpXml, pageXml } from './random-wiki.js';

const RULE_2_EDGES = [
  0xad, 0xdf, 0x2b9, 0x2bf, 0x308, 0x434, 0x43a, 0x451, 0x591, 0x5c5, 0x640, 0x64b, 0x660, 0x670, 0x200d,
];
const RANGE_EDGES = [
  0x300, 0x370, 0x400, 0xe00, 0xf00, 0x1000, 0x10a0, 0x1100, 0x1161, 0x1780, 0x1800, 0x3040, 0x3100,
].concat([0x3400, 0x4dc0, 0x4e00, 0xa000, 0xf900, 0xfb00, 0xfdfa, 0xff66, 0xffa0, 0x20000, 0x323b0, ...RULE_2_EDGES]);

/** Characters from everywhere, and things that are nearly references. */
function oddText(random) {
  const character = () => {
    const code = random.chance(0.5) ? random.pick(RANGE_EDGES) + random.int(-3, 3) : random.skewed(0x20, 0x33000);
    return /[\p{Cs}\ufffe\uffff]/u.test(String.fromCodePoint(code)) ? ' ' : String.fromCodePoint(code);
  };
  const nearReference = () =>
    random.pick(['&', '&#', '&#x', '&#X']) +
    random
      .list(random.int(0, 4), () =>
        random.pick(['0', '00', '65', 'e9', 'x', '138', '999999999', 'amp', 'eacute', 'fjlig', 'DotDot']),
      )
      .join('') +
    random.pick([';', ';', ';', '']);
  const piece = () => random.pick([character, character, character, nearReference, () => random.pick([...'aΣ \n;'])])();
  return random.list(random.int(0, 60), () => piece().repeat(random.chance(0.02) ? random.int(30, 60) : 1)).join('');
}

test('tokens follow the documented rules, where both agree', () => {
  const cases = [
    ["Hagåtña's anarcho-capitalism_2", 'hagatna|s|anarcho|capitalism|2'],
    ['ΟΔΟΣ οδός край ﬁn İ', 'οδοσ|οδοσ|край|fin|i'],
    ['无政府abcのが น้ำ 한국어', '无|政|府|abc|の|が|น้|ํา|한국어'],
    ['caf&eacute;&nbsp;a&#8212;b &amp;lt; &eacute &bogus;', 'cafe|a|b|lt|eacute|bogus'],
    [`&#138; &#0e9; &#00x41; &#${'0'.repeat(400)}65; &#${'9'.repeat(400)};`, 's|0e9|00x41|a'],
    [`\u0301a ${'é'.repeat(300)} ${'𐐀'.repeat(65)}`, `a|${'e'.repeat(64)}|${'𐐨'.repeat(64)}`],
  ];
  for (const rule of [RULE_1, RULE_2])
    for (const [text, tokens] of cases) assert.equal(rule.tokenize(text).join('|'), tokens);
});

test('rule 2 takes a word as it is typed for the word as it is written, and rule 1 does not', () => {
  const alike = [
    ['Кремль', 'Кре\u0301мль'],
    ['мед', 'мёд'],
    ['مدرسه', 'مَدْرَسَة'],
    ['اسلام', 'إسـلام'],
    ['كيميا', 'کیمیا'],
    ['שלום', 'שָׁלוֹם'],
    ['kirmizi', 'kırmızı'],
    ['Seefahrt', 'See\u00adfahrt'],
    ['FUSS', 'Fuß'],
    ['2024', '२०२४'],
    ['wroclaw bodo aero oeuvre', 'Wrocław Bodø Ærø œuvre'],
    ["Hawai'i п'ять", 'Hawaiʻi пʼять'],
    ['パン', 'ﾊﾟﾝ'],
  ];
  for (const [typed, written] of alike) {
    assert.deepEqual(RULE_2.tokenize(written), RULE_2.tokenize(typed));
    assert.notDeepEqual(RULE_1.tokenize(written), RULE_1.tokenize(typed));
  }
  assert.deepEqual(RULE_2.tokenize('мой їж ѓавол ќе'), ['мой', 'їж', 'ѓавол', 'ќе']);
  const json = String.raw`{"a":"M\u00fcnster\nnext \ud840\udc00 \u0026eacute; \\u0041"}`;
  assert.deepEqual(RULE_2.tokenize(json, true), ['a', 'munster', 'next', '𠀀', 'e', 'u0041']);
});

property('the tokenizer agrees with the model, and knows where each token is spelt', 3000, (random) => {
  const rule = random.pick([RULE_1, RULE_2]);
  const how = { rule: rule.number, isJson: random.chance(0.2) };
  const escape = () => random.pick(['\\n', '\\\\', '\\u00e9', '\\u0026', '\\ud840', '\\udc00', '\\u12', '\\']);
  const plain = random.chance(0.8) ? oddText(random) : new Writer(random).text(60);
  const text = [...plain].map((character) => (how.isJson && random.chance(0.3) ? escape() : character)).join('');
  const expected = naiveTokens(text, how);
  assert.deepEqual(rule.tokenize(text, how.isJson), expected, JSON.stringify(text));
  const bytes = Buffer.from(text);
  const spelt = [];
  for (const tokens = rule.tokens(bytes, how.isJson); tokens.next();)
    spelt.push(...naiveTokens(bytes.toString('utf8', tokens.start, tokens.end), how));
  assert.deepEqual(spelt, expected, JSON.stringify(text));
});

property('a word under hundreds of marks is folded like any other', 100, (random) => {
  const ranges = [
    [0x300, 0x36f],
    [0x300, 0x36f],
    [0x483, 0x489],
    [0x591, 0x5bd],
    [0xf71, 0xf84],
    [0xff9e, 0xff9f],
    [0x1d165, 0x1d169],
  ];
  const row = () =>
    random.list(random.skewed(1, 600), () =>
      String.fromCodePoint(random.int(...random.pick(ranges.slice(0, random.skewed(1, 7))))),
    );
  const text = random.list(random.int(1, 3), () => random.pick([...'Zйᾷ中']) + row().join('')).join('');
  for (const rule of [RULE_1, RULE_2]) assert.deepEqual(rule.tokenize(text), naiveTokens(text, { rule: rule.number }));
});

async function indexTexts(random, texts, fragmentSize) {
  const pages = texts.map((text, i) =>
    pageXml(random, { id: i + 1, title: `P${i}`, namespace: 0 }, [
      { id: i + 1, time: 0, text, contributor: null, comment: null },
    ]),
  );
  return open((await buildDumps([dumpXml(pages)], { fragmentSize })).out);
}

property('a build finds the same tokens, wherever the fragments are cut', 3, async (random) => {
  const texts = random.list(200, () => oddText(random));
  const index = await indexTexts(random, texts, random.skewed(8, 40));
  assert.equal(index.stats().terms, new Set(texts.flatMap(naiveTokens)).size);
  texts.forEach((text, i) => {
    const tokens = naiveTokens(text);
    assert.equal(index.history(i + 1).versions[0].tokens, tokens.length, JSON.stringify(text));
    if (tokens.length > 0) assert.equal(index.blame(text, { page: i + 1 }).changes[0]?.after, 1, JSON.stringify(text));
  });
  index.close();
});

test('a long paragraph without spaces is cut, so that an edit stores little of it again', async () => {
  const random = new Random(1);
  for (const [low, high] of [
    [0x4e00, 0x5200],
    [0x0e01, 0x0e2e],
    [0x3041, 0x3096],
  ]) {
    const letters = random.list(5000, () => String.fromCodePoint(random.int(low, high)));
    const revisions = random.list(40, (i) => {
      letters.splice(random.int(0, letters.length), 0, letters[i]);
      return { id: i + 1, time: i, text: letters.join(''), contributor: null, comment: null };
    });
    const positionalBytes = async (some) => {
      const index = open(
        (await buildDumps([dumpXml([pageXml(random, { id: 1, title: 'P', namespace: 0 }, some)])])).out,
      );
      const { positional } = index.stats().bytes;
      index.close();
      return positional;
    };
    assert.ok((await positionalBytes(revisions)) < 2 * (await positionalBytes(revisions.slice(0, 1))));
  }
});

test('the references that are decoded without the table of names agree with it', () => {
  const numbers = Array.from({ length: 0xe100 }, (_, code) => (code % 2 ? `#${code}` : `#x${code.toString(16)}`));
  for (const name of ['amp', 'lt', 'gt', 'quot', 'nbsp', 'ndash', 'mdash', ...numbers])
    assert.equal(decodeReference(`&${name};`).toString(), decodeHTMLStrict(`&${name};`), name);
});
