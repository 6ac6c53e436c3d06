import { BoundedMap } from '@vedic/common';
import { fitsWildcard } from '@vedic/segment';
import type { Call } from '../../request/call.js';
import { asciiInAnyCase } from '../lines/outline.js';
import { Prefilter } from '../lines/prefilter.js';
import type { TextMatch } from '../lines/text-counter.js';
import { LinePattern } from './line-pattern.js';

const MAX_KNOWN_SPELLINGS = 50_000;
/** An escape or a character outside ASCII, which may make a term that is spelt otherwise. */
const NOT_AS_SPELT = [0x26, 0x26, 0x5c, 0x5c, 0x80, 0x10ffff];

/** The tokens that a word or a wildcard stands for, as they are spelt. A word is a wildcard of one part. */
export class WordPattern extends LinePattern {
  private readonly knownSpellings = new BoundedMap<string, boolean>(MAX_KNOWN_SPELLINGS);

  constructor(
    call: Call,
    private readonly parts: string[],
  ) {
    const longest = parts.reduce((a, b) => (b.length > a.length ? b : a));
    super(call, null, { prefilter: Prefilter.of([[asciiInAnyCase(longest), [NOT_AS_SPELT]]]) });
  }

  protected *findInLine(line: Buffer, isJson: boolean): Generator<TextMatch> {
    const { parts, knownSpellings } = this;
    for (const tokens = this.call.snapshot.format.tokenRule.tokens(line, isJson); tokens.next();) {
      const spelling = line.toString('latin1', tokens.start, tokens.end);
      const fits = knownSpellings.get(spelling) ?? knownSpellings.keep(spelling, fitsWildcard(tokens.term, parts));
      if (fits) yield { start: tokens.start, end: tokens.end };
    }
  }
}
