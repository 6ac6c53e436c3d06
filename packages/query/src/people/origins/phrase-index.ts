import type { Words } from './words.js';

/** `length` words from `at` are those of a source from `from`. `bits` is how unlikely that is to be chance. */
export interface Match {
  at: number;
  from: number;
  length: number;
  bits: number;
}

/** A common phrase is tried in only so many places. A long match is still found, from a rarer phrase in it. */
const MAX_TRIES = 24;
/** How far back a match is followed from the phrase that found it. Without a bound, repeated text takes quadratic time. */
export const MAX_LOOK_BACK = 64;

function hasOpen({ settled }: Words, at: number, width: number): boolean {
  for (let i = 0; i < width; i++) if (!settled[at + i]) return true;
  return false;
}

/** Finds where a source has a phrase of `width` words. It catches up with a source that has grown. */
export class PhraseIndex {
  /** By hash, the last place + 1; and by place, the one before it with the same hash + 1. */
  private last = new Int32Array(0);
  private earlier = new Int32Array(0);
  private shift = 0;
  private indexed = 0;

  constructor(
    private readonly source: Words,
    private readonly width: number,
  ) {}

  get bytes(): number {
    return this.last.byteLength + this.earlier.byteLength;
  }

  /** The best match around each phrase with an open word, the most telling first. `grow` makes a match of a place. */
  matches(words: Words, grow: (at: number, from: number) => Match | null): Match[] {
    this.catchUp();
    const { width, last, earlier, source } = this;
    const found: Match[] = [];
    for (let at = 0; at + width <= words.length; at++) {
      if (!hasOpen(words, at, width)) continue;
      let best: Match | null = null;
      let from = last[this.hash(words, at)] - 1;
      for (let tries = 0; from >= 0 && tries < MAX_TRIES; from = earlier[from] - 1, tries++) {
        const match = source.terms[from] === words.terms[at] ? grow(at, from) : null;
        if (match && match.length >= width && (!best || match.bits > best.bits)) best = match;
      }
      if (!best) continue;
      found.push(best);
      at = Math.max(at, best.at + best.length - width);
    }
    return found.sort((a, b) => b.bits - a.bits);
  }

  /** For a source whose words have changed places. */
  reset(): void {
    this.last.fill(0);
    this.indexed = 0;
  }

  private hash({ terms }: Words, at: number): number {
    let hash = 0;
    for (let i = 0; i < this.width; i++) hash = Math.imul(hash + terms[at + i], 0x9e3779b1);
    return hash >>> this.shift;
  }

  private catchUp(): void {
    const { source, width } = this;
    if (source.length > this.earlier.length) {
      this.shift = Math.clz32(source.length);
      this.last = new Int32Array(2 ** (32 - this.shift));
      this.earlier = new Int32Array(this.last.length);
      this.indexed = 0;
    }
    const { last, earlier } = this;
    for (; this.indexed + width <= source.length; this.indexed++) {
      if (!hasOpen(source, this.indexed, width)) continue;
      const hash = this.hash(source, this.indexed);
      earlier[this.indexed] = last[hash];
      last[hash] = this.indexed + 1;
    }
  }
}
