import { copyMarksIn } from '@vedic/markup';
import type { Span, StringTokenizer } from './string-tokenizer.js';

/** A word, or the words of a copy mark. A mark may be missing from a text, but some pages do spell theirs out. */
interface PhraseStep {
  terms: string[];
  isMark: boolean;
}

/** What `reach` gives instead of a position. */
const DIFFERS = -1;
const RUNS_OVER = -2;

/** A phrase as it was copied from a rendered page. */
export class CopiedPhrase {
  /** Without those of the marks. */
  readonly terms: string[] = [];
  /** Where each of the terms is in the copy. */
  readonly spans: Span[] = [];
  /** The marks, as they were spelt. */
  readonly marks: string[] = [];
  /** No match has more tokens. */
  readonly longest: number;
  private readonly steps: PhraseStep[] = [];
  /** By term. */
  private readonly stepOf: number[] = [];

  constructor(text: string, tokenizer: StringTokenizer, marks = copyMarksIn(text)) {
    let copied = 0;
    for (const [start, end] of marks) {
      this.addWords(text, copied, start, tokenizer);
      const mark = text.slice(start, (copied = end));
      this.marks.push(mark);
      if (this.terms.length > 0) this.steps.push({ terms: tokenizer.termsOf(mark.slice(1)), isMark: true });
    }
    this.addWords(text, copied, text.length, tokenizer);
    // If the text is nothing but marks, their words are what is looked for.
    if (this.terms.length === 0) {
      this.marks.length = 0;
      this.addWords(text, 0, text.length, tokenizer);
    }
    while (this.steps.at(-1)?.isMark) this.steps.pop();
    this.longest = this.steps.reduce((sum, { terms }) => sum + terms.length, 0);
  }

  /**
   * The match that has the phrase's term number `anchor` at the token `at`, if there is one. It is `undefined` if that
   * depends on what comes before or after these tokens.
   */
  matchAround(tokens: readonly string[], at: number, anchor: number): Span | null | undefined {
    const before = this.reach(tokens, at, this.stepOf[anchor], -1);
    const after = before === DIFFERS ? DIFFERS : this.reach(tokens, at, this.stepOf[anchor], 1);
    if (after === DIFFERS) return null;
    return before === RUNS_OVER || after === RUNS_OVER ? undefined : [before, after + 1];
  }

  /** The tokens `[start, end)` of each match. */
  matchesIn(tokens: readonly string[]): Span[] {
    const matches: Span[] = [];
    for (let at = -1; (at = tokens.indexOf(this.terms[0], at + 1)) >= 0;) {
      const match = this.matchAround(tokens, at, 0);
      if (match) matches.push(match);
    }
    return matches;
  }

  /** Follows the steps from one that stands at the token `at` to one end of the phrase. Returns the token there. */
  private reach(tokens: readonly string[], at: number, from: number, way: 1 | -1): number {
    let places = [at];
    let runsOver = false;
    for (let step = from + way; step >= 0 && step < this.steps.length && places.length > 0; step += way) {
      const { terms, isMark } = this.steps[step];
      const next = isMark ? [...places] : [];
      for (const place of places) {
        const first = way > 0 ? place + 1 : place - terms.length;
        const end = place + way * terms.length;
        if (end < 0 || end >= tokens.length) runsOver = true;
        else if (terms.every((term, i) => tokens[first + i] === term) && !next.includes(end)) next.push(end);
      }
      places = next;
    }
    return places[0] ?? (runsOver ? RUNS_OVER : DIFFERS);
  }

  private addWords(text: string, start: number, end: number, tokenizer: StringTokenizer): void {
    const piece = text.slice(start, end);
    for (const [from, to] of tokenizer.spansOf(piece)) this.spans.push([start + from, start + to]);
    for (const term of tokenizer.termsOf(piece)) {
      this.terms.push(term);
      this.stepOf.push(this.steps.push({ terms: [term], isMark: false }) - 1);
    }
  }
}
