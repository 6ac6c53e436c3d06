// Hashes a term to one number, and estimates how rare it is.
import { MAX_TOKEN_CODE_POINTS, type Tokens } from '@vedic/common';

const LENGTH_MASK = 7;
const SEED = 0x811c9dc5 | 0;
const MULTIPLIER = 0x01000193;
/** From here up, a character is a syllable or a word. */
const FIRST_IDEOGRAPH = 0x3040;

function finish(hash: number, letters: number): number {
  return (Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) & ~LENGTH_MASK) | Math.min(letters, LENGTH_MASK);
}

function hashOfString(term: string): number {
  let hash = SEED;
  for (let i = 0; i < term.length; i++) hash = Math.imul(hash ^ term.charCodeAt(i), MULTIPLIER);
  return finish(hash, term.charCodeAt(0) >= FIRST_IDEOGRAPH ? 4 * term.length : term.length || 1);
}

/** A hash of the current token's term, with its length in the low bits. Plain ASCII needs no string. */
export function termOf(tokens: Tokens, text: Buffer): number {
  const { start, end } = tokens;
  if (end - start > MAX_TOKEN_CODE_POINTS) return hashOfString(tokens.term);
  let hash = SEED;
  for (let at = start; at < end; at++) {
    const byte = text[at];
    const lower = byte | 0x20;
    if ((lower < 0x61 || lower > 0x7a) && (byte < 0x30 || byte > 0x39)) return hashOfString(tokens.term);
    hash = Math.imul(hash ^ lower, MULTIPLIER);
  }
  return finish(hash, end - start);
}

/** Terms are counted by so many bits of their hash, which bounds the table. */
const KEY_BITS = 15;
/** A prior for the counts: a page with few words so far is treated as if it had this many more. */
const PRIOR_WORDS = 2000;
const BITS_PER_LETTER = 2;
export const MAX_WORD_BITS = BITS_PER_LETTER * LENGTH_MASK;

/** How common each term is among the words that have been written into a page. It needs no list for any language. */
export class Rarity {
  private readonly counts = new Uint16Array(1 << KEY_BITS);
  private total = PRIOR_WORDS;

  get bytes(): number {
    return this.counts.byteLength;
  }

  count(term: number): void {
    const key = term >>> (32 - KEY_BITS);
    this.counts[key] = Math.min(0xffff, this.counts[key] + 1);
    this.total++;
  }

  /** The self-information of a term, in bits. It is capped by the term's length, so a short word never counts for much. */
  bitsOf(term: number): number {
    const count = this.counts[term >>> (32 - KEY_BITS)] || 1;
    return Math.min(Math.clz32(count) - Math.clz32(this.total), BITS_PER_LETTER * (term & LENGTH_MASK));
  }
}
