// Tokens as docs/internals/searching.md defines them, over valid UTF-8. The worker's kernel finds the same boundaries
// by itself, since a call for every word would slow a build. It asks a rule only about what lies outside ASCII.
import { MARK, MAX_TOKEN_CODE_POINTS, OTHER, UNSPACED, WORD } from '../format/constants.js';
import { Decoded } from './escapes.js';
import { foldAccents, foldAsTyped, withOrderedMarks } from './folding.js';
import { tidyTitle } from './title.js';

/** Longer words are cut before folding. That changes their token only if they are nearly all dropped accents. */
const MAX_WORD_LENGTH = 1 << 16;
/** MediaWiki allows 255 bytes. Longer titles share a key, and are told apart by their page. */
const MAX_KEY_CHARACTERS = 300;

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

function classify(code: number): number {
  const character = String.fromCodePoint(code);
  if (code < 128) return /[A-Za-z0-9]/.test(character) ? WORD : OTHER;
  if (/\p{M}/u.test(character)) return MARK;
  if (!/[\p{L}\p{N}]/u.test(character)) return OTHER;
  return UNSPACED_RANGES.some(([low, high]) => code >= low && code <= high) ? UNSPACED : WORD;
}

/** What a token is. An index keeps the rule that it was built with, for its queries too. */
export class TokenRule {
  /** By code point, filled in as they are met. */
  private readonly kinds = new Uint8Array(0x110000);

  constructor(
    readonly number: number,
    /** Folds case, accents and the like, without the cut to a token's length. */
    readonly fold: (text: string) => string,
    /** Code points that count as another kind than Unicode says. */
    private readonly exceptions: Map<number, number>,
  ) {}

  kindOf(code: number): number {
    return this.kinds[code] || (this.kinds[code] = this.exceptions.get(code) ?? classify(code));
  }

  /** The term for one token's spelling. */
  normalise(word: string): string {
    const term = this.fold(word.length < 32 ? word : withOrderedMarks(word.slice(0, MAX_WORD_LENGTH)));
    return term.length > MAX_TOKEN_CODE_POINTS ? [...term].slice(0, MAX_TOKEN_CODE_POINTS).join('') : term;
  }

  tokens(source: Buffer, isJson = false): Tokens {
    return new Tokens(this, source, isJson);
  }

  tokenize(text: string, isJson = false): string[] {
    const terms: string[] = [];
    for (const tokens = this.tokens(Buffer.from(text), isJson); tokens.next();) terms.push(tokens.term);
    return terms;
  }

  /** The key of the title table: folded, so that near spellings land together. */
  titleKey(title: string): string {
    const tidy = tidyTitle(title).slice(0, MAX_KEY_CHARACTERS);
    return /^[ -~]*$/.test(tidy) ? tidy.toLowerCase() : this.fold(tidy).slice(0, MAX_KEY_CHARACTERS);
  }
}

const MARKS_IN_A_WORD = [0x00ad, 0x0640, 0x200d, 0x2060, 0xff9e, 0xff9f];
const APOSTROPHE_LETTERS = [0x02b9, 0x02ba, 0x02bb, 0x02bc, 0x02bd, 0x02be, 0x02bf];

export const RULE_1 = new TokenRule(1, foldAccents, new Map());
export const RULE_2 = new TokenRule(
  2,
  foldAsTyped,
  new Map([
    ...MARKS_IN_A_WORD.map((code): [number, number] => [code, MARK]),
    ...APOSTROPHE_LETTERS.map((code): [number, number] => [code, OTHER]),
  ]),
);

function widthOf(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** Steps through the tokens of a text, and knows where each is in the original spelling. */
export class Tokens {
  /** The current token's byte range in the source. */
  start = 0;
  end = 0;
  private readonly json: Decoded | null;
  private readonly references: Decoded | null;
  private readonly bytes: Buffer;
  private from = 0;
  private to = 0;

  constructor(
    private readonly rule: TokenRule,
    source: Buffer,
    isJson: boolean,
  ) {
    this.json = isJson ? Decoded.json(source) : null;
    this.references = Decoded.references(this.json?.bytes ?? source);
    this.bytes = (this.references ?? this.json)?.bytes ?? source;
  }

  get term(): string {
    const word = this.bytes.toString('utf8', this.from, this.to);
    const isAscii = word.length === this.to - this.from;
    return isAscii ? word.slice(0, MAX_TOKEN_CODE_POINTS).toLowerCase() : this.rule.normalise(word);
  }

  next(): boolean {
    const bytes = this.bytes;
    for (let at = this.to; at < bytes.length; at += widthOf(bytes[at])) {
      const first = this.kindAt(at);
      if (first !== WORD && first !== UNSPACED) continue;
      this.start = this.inSource((this.from = at));
      this.end = this.inSource((this.to = this.endOfToken(at, first)));
      return true;
    }
    return false;
  }

  private kindAt(at: number): number {
    const bytes = this.bytes;
    const width = widthOf(bytes[at]);
    let code = width === 1 ? bytes[at] : bytes[at] & (0x7f >> width);
    for (let i = 1; i < width; i++) code = (code << 6) | (bytes[at + i] & 0x3f);
    // Only the bytes of a damaged index lie past Unicode.
    return code > 0x10ffff ? OTHER : this.rule.kindOf(code);
  }

  private endOfToken(at: number, first: number): number {
    const bytes = this.bytes;
    for (at += widthOf(bytes[at]); at < bytes.length; at += widthOf(bytes[at])) {
      const kind = this.kindAt(at);
      if (kind !== MARK && (kind !== WORD || first !== WORD)) break;
    }
    return at;
  }

  private inSource(at: number): number {
    const inJson = this.references?.inSource(at) ?? at;
    return this.json?.inSource(inJson) ?? inJson;
  }
}
