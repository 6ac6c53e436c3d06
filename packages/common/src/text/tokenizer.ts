// Tokens as docs/command-line.md defines them, over valid UTF-8.
import { createRequire } from 'node:module';
import { ByteWriter } from '../codecs/bytes.js';
import { MARK, MAX_TOKEN_CODE_POINTS, OTHER, UNSPACED, WORD } from '../format/constants.js';

/** The two halfwidth voicing signs are letters that decompose to marks. */
const LONG_ROW_OF_MARKS = /[\p{M}\uff9e\uff9f]{32,}/gu;
/** Only a word that is nearly all dropped accents could make its first code points from more than this. */
const MAX_WORD_LENGTH = 1 << 16;

const UNSPACED_RANGES = [
  [0x0e00, 0x0eff],
  [0x1000, 0x109f],
  [0x1780, 0x17ff],
  [0x3040, 0x30ff],
  [0x3400, 0x4dbf],
  [0x4e00, 0x9fff],
  [0xf900, 0xfaff],
  [0xff66, 0xff9f],
  [0x20000, 0x323af],
];

const unspacedClass = UNSPACED_RANGES.map(([low, high]) => String.fromCodePoint(low, 0x2d, high)).join('');
/** As a pattern for regular expressions with the `u` flag. */
export const UNSPACED_LETTER = String.raw`(?=[${unspacedClass}])[\p{L}\p{N}]`;

/** By code point, filled in as they are met. */
const kinds = new Uint8Array(0x110000);

function classify(code: number): number {
  const character = String.fromCodePoint(code);
  if (code < 128) return /[A-Za-z0-9]/.test(character) ? WORD : OTHER;
  if (/\p{M}/u.test(character)) return MARK;
  if (!/[\p{L}\p{N}]/u.test(character)) return OTHER;
  return UNSPACED_RANGES.some(([low, high]) => code >= low && code <= high) ? UNSPACED : WORD;
}

export function kindOf(code: number): number {
  return kinds[code] || (kinds[code] = classify(code));
}

function widthOf(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

function kindAt(bytes: Buffer, at: number, width: number): number {
  let code = width === 1 ? bytes[at] : bytes[at] & (0x7f >> width);
  for (let i = 1; i < width; i++) code = (code << 6) | (bytes[at + i] & 0x3f);
  return kindOf(code);
}

/** The end of the token that starts at `start`, or `start` if none does. */
function tokenEnd(bytes: Buffer, start: number, end: number): number {
  let width = widthOf(bytes[start]);
  const first = kindAt(bytes, start, width);
  if (first !== WORD && first !== UNSPACED) return start;
  let at = start + width;
  for (; at < end; at += width) {
    width = widthOf(bytes[at]);
    const kind = kindAt(bytes, at, width);
    if (kind !== MARK && (kind !== WORD || first !== WORD)) break;
  }
  return at;
}

/** Decomposes marks and puts them in canonical order, which `normalize` would take quadratic time to do. */
function orderMarks(row: string): string {
  const marks = [...row].flatMap((mark) => [...mark.normalize('NFKD')]);
  // JavaScript does not tell a mark's combining class, but shows which of two is the higher. U+0345 has the highest.
  const isAbove = (a: string, b: string): number => Number((a + b).normalize('NFD') !== a + b);
  const movable = [...new Set(marks)].filter((mark) => mark === '\u0345' || isAbove('\u0345', mark));
  const ranks = new Map<string, number>();
  let rank = 1;
  for (const [i, mark] of movable.sort((a, b) => isAbove(a, b) - isAbove(b, a)).entries())
    ranks.set(mark, (rank += i > 0 ? isAbove(mark, movable[i - 1]) : 0));
  // Marks without a class stay where they are, and none passes them.
  let floor = 0;
  return marks
    .map((mark) => ({ mark, key: ranks.has(mark) ? floor + ranks.get(mark)! : (floor += rank + 1) }))
    .sort((a, b) => a.key - b.key)
    .map(({ mark }) => mark)
    .join('');
}

/** Case and accent folding, without the cut to a token's length. */
export function fold(text: string): string {
  return (
    text
      .normalize('NFKD')
      .toLowerCase()
      .replaceAll('ς', 'σ')
      // eslint-disable-next-line no-control-regex
      .replace(/(?<=[\x00-\u02ff\u0370-\u03ff])[\u0300-\u036f]+/g, '')
      .normalize('NFC')
  );
}

export function normalise(word: string): string {
  const term = fold(word.length < 32 ? word : word.slice(0, MAX_WORD_LENGTH).replace(LONG_ROW_OF_MARKS, orderMarks));
  return term.length > MAX_TOKEN_CODE_POINTS ? [...term].slice(0, MAX_TOKEN_CODE_POINTS).join('') : term;
}

const AMPERSAND = 0x26;
/** These spare most snippets loading the table of names, which takes longer than a search. */
const COMMON_REFERENCES: Record<string, string> = {
  '&amp;': '&',
  '&lt;': '<',
  '&gt;': '>',
  '&quot;': '"',
  '&nbsp;': '\u00a0',
  '&ndash;': '–',
  '&mdash;': '—',
};
const decodedReferences = new Map<string, Buffer>();
let decodeEntity: ((text: string) => string) | undefined;

/** The end of what is spelt like a character reference at `start`, or -1. */
function referenceEnd(bytes: Buffer, start: number, end: number): number {
  let at = start + 1;
  if (bytes[at] === 0x23) at++;
  const first = at;
  while (at < end && bytes[at] < 128 && kindOf(bytes[at]) === WORD) at++;
  return at > first && at < end && bytes[at] === 0x3b ? at + 1 : -1;
}

function characterOf(spelling: string): string {
  const digits = /^&#(\d+|x[\da-f]+);$/i.exec(spelling)?.[1];
  // The decoder loses count in a very long number, so it gets the value in short.
  const code = digits ? Math.min(Number(`0${digits}`), 0x110000) : NaN;
  if ((code >= 0x20 && code < 0x7f) || (code >= 0xa0 && code < 0xd800)) return String.fromCodePoint(code);
  if (Object.hasOwn(COMMON_REFERENCES, spelling)) return COMMON_REFERENCES[spelling];
  decodeEntity ??= (createRequire(import.meta.url)('entities/decode') as typeof import('entities/decode'))
    .decodeHTMLStrict;
  return decodeEntity(digits ? `&#${code};` : spelling);
}

export function decodeReference(spelling: string): Buffer {
  let decoded = decodedReferences.get(spelling);
  if (decoded) return decoded;
  decoded = Buffer.from(characterOf(spelling));
  if (decodedReferences.size >= 4096) decodedReferences.clear();
  if (spelling.length <= 40) decodedReferences.set(spelling, decoded);
  return decoded;
}

/** Appends the range with its HTML character references decoded, telling `onReference` where each ends on both sides. */
function decodeReferences(
  bytes: Buffer,
  start: number,
  end: number,
  out: ByteWriter,
  onReference?: (decodedEnd: number, sourceEnd: number) => void,
): void {
  let copied = start;
  for (let at = start; at < end; at++) {
    const stop = bytes[at] === AMPERSAND ? referenceEnd(bytes, at, end) : -1;
    if (stop < 0) continue;
    const decoded = decodeReference(bytes.toString('latin1', at, stop));
    if (decoded.length === stop - at && decoded[0] === AMPERSAND) continue;
    out.raw(bytes, copied, at);
    out.raw(decoded);
    copied = stop;
    onReference?.(out.length, stop);
  }
  out.raw(bytes, copied, end);
}

/** Steps through the tokens of a text, and knows where each is in the original spelling. */
export class Tokens {
  /** The current token's byte range in the source. */
  start = 0;
  end = 0;
  private readonly bytes: Buffer;
  private from = 0;
  private to = 0;
  private readonly shifts: [decodedEnd: number, sourceEnd: number][] = [];
  private passed = 0;
  private shift = 0;

  constructor(source: Buffer) {
    this.bytes = source;
    if (!source.includes(AMPERSAND)) return;
    const decoded = new ByteWriter(source.length);
    decodeReferences(source, 0, source.length, decoded, (...ends) => this.shifts.push(ends));
    this.bytes = decoded.written();
  }

  get term(): string {
    const word = this.bytes.toString('utf8', this.from, this.to);
    return word.length === this.to - this.from ? word.slice(0, MAX_TOKEN_CODE_POINTS).toLowerCase() : normalise(word);
  }

  next(): boolean {
    const bytes = this.bytes;
    for (let at = this.to; at < bytes.length; at += widthOf(bytes[at])) {
      const end = tokenEnd(bytes, at, bytes.length);
      if (end === at) continue;
      this.start = this.inSource((this.from = at));
      this.end = this.inSource((this.to = end));
      return true;
    }
    return false;
  }

  private inSource(at: number): number {
    const shifts = this.shifts;
    for (; this.passed < shifts.length && shifts[this.passed][0] <= at; this.passed++) {
      this.shift = shifts[this.passed][1] - shifts[this.passed][0];
    }
    return at + this.shift;
  }
}

export function tokenize(text: string): string[] {
  const terms: string[] = [];
  for (const tokens = new Tokens(Buffer.from(text)); tokens.next();) terms.push(tokens.term);
  return terms;
}
