import { BoundedMap, type TokenRule } from '@vedic/common';

/** `[start, end)` */
export type Span = [number, number];

const MAX_KEPT_WORDS = 50_000;
const LONGEST_KEPT_WORD = 40;

/** Turns offsets in UTF-8, which must come in rising order, into offsets in UTF-16. */
export function unitCounter(bytes: Buffer): (offset: number) => number {
  let [passed, units] = [0, 0];
  return (offset) => (units += bytes.toString('utf8', passed, (passed = offset)).length);
}

/** Cuts strings into tokens. The versions of a paragraph repeat its words, so each spelling is cut only once. */
export class StringTokenizer {
  private readonly known = new BoundedMap<string, string[]>(MAX_KEPT_WORDS);

  constructor(
    private readonly rule: TokenRule,
    private readonly isJson = false,
  ) {}

  termsOf(text: string): string[] {
    const terms: string[] = [];
    for (const word of text.split(' ')) for (const term of this.known.get(word) ?? this.cut(word)) terms.push(term);
    return terms;
  }

  /** Where each token is, in UTF-16 units. */
  spansOf(text: string): Span[] {
    const bytes = Buffer.from(text);
    const spans: Span[] = [];
    const unitsBefore = unitCounter(bytes);
    for (const tokens = this.rule.tokens(bytes, this.isJson); tokens.next();)
      spans.push([unitsBefore(tokens.start), unitsBefore(tokens.end)]);
    return spans;
  }

  private cut(word: string): string[] {
    const terms = this.rule.tokenize(word, this.isJson);
    return word.length <= LONGEST_KEPT_WORD ? this.known.keep(word, terms) : terms;
  }
}
