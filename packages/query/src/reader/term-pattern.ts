// Wildcards are matched on bytes, held one to a character in strings, which V8 searches fastest. In UTF-8 no character's
// bytes occur inside another's, so that finds the same terms.
import { firstPassing, type SortedBlock } from '@vedic/common';

/** The terms of one block of the lexicon, end to end. */
export class Spellings {
  readonly text: string;
  /** Where each starts, and the last ends. */
  readonly starts: Int32Array;

  constructor({ keys, starts, count }: SortedBlock) {
    this.text = keys.toString('latin1', 0, starts[count]);
    this.starts = Int32Array.from(starts);
  }

  get memory(): number {
    return 300 + this.text.length + this.starts.byteLength;
  }

  at(index: number): string {
    return this.text.slice(this.starts[index], this.starts[index + 1]);
  }
}

/** Parts in order, with anything between them. */
export class TermPattern {
  private readonly parts: string[];
  private readonly longest: string;

  constructor(parts: readonly string[]) {
    this.parts = parts.map((part) => Buffer.from(part).toString('latin1'));
    this.longest = this.parts.reduce((longest, part) => (part.length > longest.length ? part : longest));
  }

  /** Whether every match sorts before this term. */
  isBefore(term: string): boolean {
    return term > this.parts[0] && !term.startsWith(this.parts[0]);
  }

  /** The indexes of the matches. Only a term in which the longest part starts is looked at. */
  findIn(spellings: Spellings): number[] {
    const { text, starts } = spellings;
    const indexes: number[] = [];
    for (let next = 0; next < starts.length - 1; next++) {
      const at = text.indexOf(this.longest, starts[next]);
      if (at < 0) break;
      if (at >= starts[next + 1]) next = firstPassing(next + 1, starts.length - 1, (index) => starts[index] > at) - 1;
      if (this.matches(spellings.at(next))) indexes.push(next);
    }
    return indexes;
  }

  /** Taking each inner part at its first chance leaves the most room for the rest. */
  private matches(term: string): boolean {
    const { parts } = this;
    const last = parts.length - 1;
    if (last === 0 || !term.startsWith(parts[0])) return term === parts[0];
    let at = parts[0].length;
    for (let i = 1; i < last; i++) {
      at = term.indexOf(parts[i], at);
      if (at < 0) return false;
      at += parts[i].length;
    }
    return at <= term.length - parts[last].length && term.endsWith(parts[last]);
  }
}
