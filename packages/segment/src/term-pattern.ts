// Matches wildcards against terms. A lexicon's terms are held in strings with one character for each byte, which V8
// searches fastest. In UTF-8 no character's bytes occur inside another's, so that finds the same terms.
import { firstPassing, MAX_TOKEN_CODE_POINTS, type SortedBlock } from '@vedic/common';

/** Whether a term is made of these parts in order, with anything between them. A single part must be the whole term. */
export function fitsWildcard(term: string, parts: readonly string[]): boolean {
  const last = parts.length - 1;
  if (last === 0 || !term.startsWith(parts[0])) return term === parts[0];
  let at = parts[0].length;
  // Matching each inner part as early as possible leaves the most room for the rest.
  for (let i = 1; i < last; i++) {
    at = term.indexOf(parts[i], at);
    if (at < 0) return false;
    at += parts[i].length;
  }
  return at <= term.length - parts[last].length && term.endsWith(parts[last]);
}

/** The terms of one block of the lexicon, end to end. */
export class BlockTerms {
  readonly text: string;
  /** Where each starts, and the last ends. */
  readonly starts: Int32Array;
  /** The indexes of those that are as long as a token can be. */
  readonly cut: number[] = [];

  constructor({ keys, starts, count }: SortedBlock) {
    this.text = keys.toString('latin1', 0, starts[count]);
    this.starts = new Int32Array(starts);
    for (let index = 0; index < count; index++) {
      if (starts[index + 1] - starts[index] < MAX_TOKEN_CODE_POINTS) continue;
      if ([...keys.toString('utf8', starts[index], starts[index + 1])].length >= MAX_TOKEN_CODE_POINTS)
        this.cut.push(index);
    }
  }

  get memory(): number {
    return 300 + this.text.length + this.starts.byteLength;
  }

  at(index: number): string {
    return this.text.slice(this.starts[index], this.starts[index + 1]);
  }
}

/** Parts in order, with anything between them. With `orCut`, also any term that may have been cut short. */
export class TermPattern {
  readonly prefix: Buffer;
  private readonly parts: string[];
  private readonly longest: string;

  constructor(
    parts: readonly string[],
    private readonly orCut: boolean,
  ) {
    this.prefix = Buffer.from(parts[0]);
    this.parts = parts.map((part) => Buffer.from(part).toString('latin1'));
    this.longest = this.parts.reduce((longest, part) => (part.length > longest.length ? part : longest));
  }

  /** Whether every match sorts before this term. */
  isBefore(term: string): boolean {
    return term > this.parts[0] && !term.startsWith(this.parts[0]);
  }

  /** The indexes of the matches. Only a term in which the longest part starts is looked at. */
  findIn(spellings: BlockTerms): number[] {
    const { text, starts } = spellings;
    const indexes: number[] = [];
    for (let next = 0; next < starts.length - 1; next++) {
      const at = text.indexOf(this.longest, starts[next]);
      if (at < 0) break;
      if (at >= starts[next + 1]) next = firstPassing(next + 1, starts.length - 1, (index) => starts[index] > at) - 1;
      if (fitsWildcard(spellings.at(next), this.parts)) indexes.push(next);
    }
    return this.orCut && spellings.cut.length > 0
      ? [...new Set([...indexes, ...spellings.cut])].sort((a, b) => a - b)
      : indexes;
  }
}
