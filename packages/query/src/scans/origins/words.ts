// Origins are traced over numbers: a word is a hash of its term, and an origin is a version's number in its page.

/** As an origin: not found yet. */
export const UNKNOWN = -1;

/** What stands before a word, from a mere space up. Where a change could be placed in several ways, the strongest wins. */
export const SPACE = 0;
export const PUNCTUATION = 1;
export const SENTENCE_END = 2;
export const LINE_END = 3;

/** So many unchanged words on each side of a change tell where on the page it was. */
export const CONTEXT = 2;
/** A match may overrun the end of a sentence by so many words, which the next sentence happened to start with. */
export const MAX_OVERRUN = 4;

/** How a word has been accounted for: it was in the text before, or it came back from among the removed. */
export const OPEN = 0;
export const KEPT = 1;
export const RETURNED = 2;

/** No word has these terms, since a word's low bits hold its length. */
export const TEXT_EDGE = 8;
const OMISSION = 16;
const EDGE_ORIGIN = -2;

function grown<T extends Int32Array | Uint8Array>(old: T, room: T): T {
  room.set(old);
  return room;
}

/** Passages end to end. A word is open until it is settled, which means that it has been accounted for. */
export class Words {
  terms: Int32Array;
  origins: Int32Array;
  breaks: Uint8Array;
  settled: Uint8Array;
  length = 0;
  /** What has come since the last word, when text is taken in pieces. */
  pendingBreak = SPACE;

  constructor(room = 0) {
    this.terms = new Int32Array(room);
    this.origins = new Int32Array(room);
    this.breaks = new Uint8Array(room);
    this.settled = new Uint8Array(room);
  }

  get bytes(): number {
    return 10 * this.terms.length;
  }

  push(term: number, origin: number, breakBefore: number, settled: number): void {
    if (this.length === this.terms.length) this.grow();
    const at = this.length++;
    this.terms[at] = term;
    this.origins[at] = origin;
    this.breaks[at] = Math.max(breakBefore, this.pendingBreak);
    this.pendingBreak = SPACE;
    this.settled[at] = settled;
  }

  /** Stands for the start or the end of the text. */
  pushEdge(): void {
    this.push(TEXT_EDGE, EDGE_ORIGIN, LINE_END, KEPT);
    this.pendingBreak = LINE_END;
  }

  /** Stands between two passages. It agrees with nothing, so no match runs over it. */
  pushOmission(): void {
    this.push(OMISSION, EDGE_ORIGIN, LINE_END, KEPT);
  }

  isOpen(at: number): boolean {
    return at < this.length && this.settled[at] === OPEN;
  }

  /** Whether a word could be that of `source`: it has the same term, and the same origin if it has one. */
  agrees(at: number, source: Words, from: number): boolean {
    if (at < 0 || from < 0 || at >= this.length || from >= source.length) return false;
    const term = this.terms[at];
    const origin = this.origins[at];
    return term === source.terms[from] && term !== OMISSION && (origin === UNKNOWN || origin === source.origins[from]);
  }

  /** Whether the words from `first` to `last` are no mere part of a longer open sentence. */
  standsAlone(first: number, last: number): boolean {
    const { breaks } = this;
    const startsAlone = !this.isOpen(first - 1) || breaks[first] >= SENTENCE_END;
    return startsAlone && (!this.isOpen(last + 1) || breaks[last + 1] >= SENTENCE_END);
  }

  /** The stretches `[start, end)` of open words. */
  gaps(): Gap[] {
    const { settled, length } = this;
    const gaps: Gap[] = [];
    for (let end = 0; end < length; end++) {
      if (settled[end]) continue;
      const start = end;
      while (end < length && !settled[end]) end++;
      gaps.push({ start, end });
    }
    return gaps;
  }

  private grow(): void {
    const size = 256 + Math.ceil(1.5 * this.length);
    this.terms = grown(this.terms, new Int32Array(size));
    this.origins = grown(this.origins, new Int32Array(size));
    this.breaks = grown(this.breaks, new Uint8Array(size));
    this.settled = grown(this.settled, new Uint8Array(size));
  }
}

export interface Gap {
  start: number;
  end: number;
}

export function wordsIn(gaps: Gap[]): number {
  return gaps.reduce((sum, { start, end }) => sum + end - start, 0);
}
