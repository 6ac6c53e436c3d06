// The definition of a token, in regular expressions over strings. It shares no code with the product.
import { decodeHTMLStrict } from 'entities';
import { CURRENT_FORMAT } from '@vedic/common';

const UNSPACED = String.raw`[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\uff66-\uff9f\u{20000}-\u{323af}]`;
const REFERENCE = /&(?:#\d+|#[xX][\da-fA-F]+|[A-Za-z][A-Za-z\d]*);/g;

function tokenPattern(letter, mark) {
  return new RegExp(`(?=${UNSPACED})${letter}${mark}*|${letter}(?:(?!${UNSPACED})${letter}|${mark})*`, 'gu');
}

const TOKEN = {
  1: tokenPattern(String.raw`[\p{L}\p{N}]`, String.raw`\p{M}`),
  2: tokenPattern(
    String.raw`(?![\u0640\uff9e\uff9f\u02b9-\u02bf])[\p{L}\p{N}]`,
    String.raw`[\p{M}\u00ad\u0640\u200d\u2060\uff9e\uff9f]`,
  ),
};

const LETTERS = new Map(
  'ςσ ıi łl øo đd ðd ħh ßss æae œoe þth \u06cc\u064a \u0649\u064a \u06a9\u0643 \u0629\u0647'
    .split(' ')
    .map((pair) => [pair[0], pair.slice(1)]),
);
const DIGITS = new Map(
  Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code))
    .filter((character) => /\p{Nd}/u.test(character))
    .map((digit, i) => [digit, String(i % 10)]),
);

const isWithin = (character, low, high) =>
  character >= String.fromCharCode(low) && character <= String.fromCharCode(high);

function isDropped(character) {
  const isHebrewMark = isWithin(character, 0x591, 0x5c7) && /\p{M}/u.test(character);
  return isHebrewMark || isWithin(character, 0x64b, 0x65f) || '\u00ad\u0640\u2060\u0670\u200d'.includes(character);
}

function termOf(word, rule) {
  const decomposed = [...word.normalize('NFKD').toLowerCase().replaceAll('ς', 'σ')];
  const plain = (character) =>
    isDropped(character) ? [] : [...(DIGITS.get(character) ?? LETTERS.get(character) ?? character)];
  let [kept, base] = ['', ''];
  for (const character of rule === 1 ? decomposed : decomposed.flatMap(plain)) {
    const isAccent = isWithin(character, 0x300, 0x36f);
    if (!isAccent) base = character;
    const isStress = '\u0300\u0301'.includes(character) && isWithin(base, 0x400, 0x52f) && !'гк'.includes(base);
    const isCyrillicDrop = rule === 2 && (isStress || base + character === 'е\u0308');
    if (!(isAccent && isWithin(base, 0, 0x3ff)) && !isCyrillicDrop) kept += character;
  }
  return [...(kept || word).normalize('NFC')].slice(0, 64).join('');
}

function decodeJson(text) {
  const escape = /\\(?:u([\da-fA-F]{4})|["\\/bfnrt])/g;
  return text.replace(escape, (_, hex) => (hex ? String.fromCharCode(parseInt(hex, 16)) : ' ')).toWellFormed();
}

/** The tokens before they are folded. The rule is that of new builds, unless one is given. */
export function naiveWords(text, { isJson = false, rule = CURRENT_FORMAT.tokenRule.number } = {}) {
  const source = isJson ? decodeJson(text) : text;
  return source.replace(REFERENCE, (reference) => decodeHTMLStrict(reference)).match(TOKEN[rule]) ?? [];
}

const terms = { 1: new Map(), 2: new Map() };

export function naiveTokens(text, { isJson = false, rule = CURRENT_FORMAT.tokenRule.number } = {}) {
  const known = terms[rule];
  return naiveWords(text, { isJson, rule }).map(
    (word) => known.get(word) ?? known.set(word, termOf(word, rule)).get(word),
  );
}

/** Every position at which the phrase starts. */
export function startsOf(phrase, tokens) {
  const starts = [];
  for (let at = -1; (at = tokens.indexOf(phrase[0], at + 1)) >= 0;)
    if (phrase.every((term, i) => tokens[at + i] === term)) starts.push(at);
  return starts;
}
