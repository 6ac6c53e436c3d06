// A passage is a stretch of whole lines that no markup leads into or out of, so it reads the same in every version that
// has it. Most are one paragraph. A template, a footnote or a comment that spans lines joins those into one passage.
import type { Segment } from '../reader/segment.js';
import type { StateSet } from '../search/plan.js';
import { Outline, TEXT_END, type LooseEnds } from './outline.js';
import { RunLines, type Line } from './run-lines.js';

/** Joining reads lines again. Once that has cost a text this many times over, all of it is taken as one passage. */
const MAX_REREADING = 8;

export interface Passage extends LooseEnds {
  /** From 0, in the run. */
  readonly id: number;
  readonly lines: readonly Line[];
  readonly bytes: number;
}

/** A passage of a state that leaves brackets open. */
interface Opening {
  /** Its place among the state's passages, and that of its first line. */
  index: number;
  first: number;
  /** The kinds of brackets that it or one before it leaves open. */
  allOpen: number;
}

/** Cuts the states of a run into passages. Each distinct one is made, and has its markup outlined, once. */
export class Passages {
  private readonly lines: RunLines;
  /** By the id of their one line. */
  private readonly single: (Passage | undefined)[] = [];
  /** By a hash of their lines. */
  private readonly joined = new Map<number, Passage>();
  private count = 0;

  constructor(segment: Segment, run: number) {
    this.lines = new RunLines(segment, run);
  }

  /** Calls `visit` with the passages of each wanted state. */
  forEach(wanted: StateSet, visit: (state: number, passages: Passage[]) => void): void {
    for (let word = 0; word < wanted.length; word++) {
      if (wanted[word] === 0) continue;
      this.lines.ofStates(word, wanted[word]).forEach((lines, bit) => {
        if (lines.length > 0) visit(32 * word + bit, this.cut(lines));
      });
    }
  }

  textOf(lines: readonly Line[]): string {
    return lines.map((line) => this.lines.textOf(line.fragments())).join('');
  }

  /** Joining too much does no harm, so a passage takes in whatever might close it, and is then outlined again. */
  private cut(lines: Line[]): Passage[] {
    const passages: Passage[] = [];
    const openings: Opening[] = [];
    const missing = new Set<RegExp>();
    let allowance = MAX_REREADING * lines.reduce((sum, { bytes }) => sum + bytes, 0);
    for (let end = 0; end < lines.length;) {
      let first = end++;
      let passage = this.ofLine(lines[first]);
      for (;;) {
        const awaitedEnd = passage.awaits.length > 0 ? this.endOfAwaited(passage, lines, end, missing) : end;
        if (awaitedEnd > end) end = awaitedEnd;
        else if (passage.closes !== 0 && passage.closes & (openings.at(-1)?.allOpen ?? 0)) {
          let opening = openings.pop()!;
          while (!(passages[opening.index].opens & passage.closes)) opening = openings.pop()!;
          passages.length = opening.index;
          first = opening.first;
        } else break;
        passage = this.ofLines(lines, first, end);
        if ((allowance -= passage.bytes) < 0) return [this.ofLines(lines, 0, lines.length)];
      }
      if (passage.opens !== 0)
        openings.push({ index: passages.length, first, allOpen: passage.opens | (openings.at(-1)?.allOpen ?? 0) });
      passages.push(passage);
    }
    return passages;
  }

  /** One past the next line that has something which the passage awaits, or `from`. `missing` is what no later line has. */
  private endOfAwaited({ awaits }: Passage, lines: Line[], from: number, missing: Set<RegExp>): number {
    const closers = awaits.filter((closer) => !missing.has(closer));
    for (let at = from; at < lines.length && closers.length > 0; at++) {
      const text = this.textOf([lines[at]]);
      if (closers.some((closer) => text.search(closer) >= 0)) return at + 1;
    }
    for (const closer of closers) missing.add(closer);
    return awaits.includes(TEXT_END) ? lines.length : from;
  }

  private ofLine(line: Line): Passage {
    while (this.single.length <= line.id) this.single.push(undefined);
    return (this.single[line.id] ??= this.outline([line]));
  }

  private ofLines(lines: Line[], first: number, end: number): Passage {
    let hash = 0;
    for (let at = first; at < end; at++) hash = (Math.imul(hash, 0x9e3779b1) + lines[at].id + 1) & 0x3fffffff;
    const known = this.joined.get(hash);
    if (known?.lines.length === end - first && known.lines.every((line, i) => line === lines[first + i])) return known;
    const passage = this.outline(lines.slice(first, end));
    this.joined.set(hash, passage);
    return passage;
  }

  private outline(lines: Line[]): Passage {
    const { opens, closes, awaits } = new Outline(this.textOf(lines));
    return { id: this.count++, lines, bytes: lines.reduce((sum, { bytes }) => sum + bytes, 0), opens, closes, awaits };
  }
}
