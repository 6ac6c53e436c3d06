import { firstPassing } from '@vedic/common';
import type { Span, StringTokenizer } from '../reading/string-tokenizer.js';

/** The tokens `[first, end)` of a copy, and its characters where it was not found by its tokens. */
export type Copy = [first: number, end: number, characters?: Span];

/**
 * One version's text, as its source or as it reads, cut into tokens. The offsets of tokens are worked out only for the
 * lines that are asked about.
 */
export class Prose {
  readonly terms: string[] = [];
  /** By line. Versions share most of their lines, so the next version can reuse these terms. */
  readonly termsOfLines = new Map<string, string[]>();
  private readonly lines: string[];
  private readonly lineStarts: number[] = [];
  private readonly firstTerms: number[] = [];
  private readonly spans: Span[][] = [];

  constructor(
    readonly text: string,
    private readonly tokenizer: StringTokenizer,
    similar: readonly Prose[],
  ) {
    let start = 0;
    for (const line of (this.lines = text.split('\n'))) {
      let terms;
      for (const other of similar) terms ??= other.termsOfLines.get(line);
      this.termsOfLines.set(line, (terms ??= tokenizer.termsOf(line)));
      this.lineStarts.push(start);
      this.firstTerms.push(this.terms.length);
      for (const term of terms) this.terms.push(term);
      start += line.length + 1;
    }
  }

  /** Where a token is in the text. */
  spanOf(token: number): Span {
    const line = firstPassing(0, this.lines.length, (other) => this.firstTerms[other] > token) - 1;
    const [start, end] = this.spansIn(line)[token - this.firstTerms[line]];
    return [this.lineStarts[line] + start, this.lineStarts[line] + end];
  }

  /** A stretch of the text, with the tokens that it touches. */
  copyAt([start, end]: Span): Copy {
    const count = this.terms.length;
    return [
      firstPassing(0, count, (token) => this.spanOf(token)[1] > start),
      firstPassing(0, count, (token) => this.spanOf(token)[0] >= end),
      [start, end],
    ];
  }

  private spansIn(line: number): Span[] {
    return (this.spans[line] ??= this.tokenizer.spansOf(this.lines[line]));
  }
}
