import type { Words } from './words.js';

/** `length` words from `at` are those of a source from `from`. `bits` is how unlikely that is to be chance. */
export interface SharedWords {
  at: number;
  from: number;
  length: number;
  bits: number;
}

/** Makes a match, if there is one, of a place and one in the source that may have the same phrase. */
type Grow = (at: number, from: number) => SharedWords | null;

/** A common phrase is tried in at most so many places. A long match is still found, from a rarer phrase in it. */
const MAX_TRIES = 24;
/** Text that repeats itself has many matches of this length, and any of them will do. */
const LONG_ENOUGH = 500;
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

  /** The best match around each phrase with an open word, those with the most bits first. */
  matches(words: Words, grow: Grow): SharedWords[] {
    const { width } = this;
    const found: SharedWords[] = [];
    let at = 0;
    for (const { start, end } of words.gaps()) {
      for (at = Math.max(at, start - width + 1); at < end && at + width <= words.length; at++) {
        const best = this.bestAt(words, at, grow);
        if (!best) continue;
        found.push(best);
        at = Math.max(at, best.at + best.length - width);
      }
    }
    return found.sort((a, b) => b.bits - a.bits);
  }

  /** Where the source may have the phrase that starts at `at`. */
  placesOf(words: Words, at: number): number[] {
    if (this.source.length < this.width) return [];
    if (this.indexed + this.width <= this.source.length) this.catchUp();
    const places: number[] = [];
    let from = this.last[this.hash(words, at)] - 1;
    for (let tries = 0; from >= 0 && tries < MAX_TRIES; from = this.earlier[from] - 1, tries++)
      if (this.source.terms[from] === words.terms[at]) places.push(from);
    return places;
  }

  /** For a source whose words have changed places. */
  reset(): void {
    this.last.fill(0);
    this.indexed = 0;
  }

  private bestAt(words: Words, at: number, grow: Grow): SharedWords | null {
    let best: SharedWords | null = null;
    for (const from of this.placesOf(words, at)) {
      const match = grow(at, from);
      if (match && match.length >= this.width && (!best || match.bits > best.bits)) best = match;
      if (best && best.length >= LONG_ENOUGH) break;
    }
    return best;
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
