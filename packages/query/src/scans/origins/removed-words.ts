import type { Sides } from './pairing.js';
import { MAX_LOOK_BACK, PhraseIndex, type SharedWords } from './phrase-index.js';
import type { Rarity } from './terms.js';
import { CONTEXT, RETURNED, UNKNOWN, Words, wordsIn } from './words.js';

/** Words count as brought back when the evidence comes to so many bits. Their own rarity is part of it. */
const NEEDED_BITS = 60;
/** Added for each neighbouring word that is the same one as when they were removed. */
const NEIGHBOUR_BITS = 12;
/** Added if they were a whole sentence or a whole change when they were removed, and again if they are one now. */
const WHOLE_BITS = 18;
/** Words also count if others from the same passage come back at most so far from them. */
const NEARBY = 8;
/** Two matches are pieces of one passage if no more words than this lie between them. */
const MAX_REWORDING = 3;

const MIN_WORDS_TO_TIDY = 1 << 19;
/** Past this, the words that were removed longest ago are forgotten. It comes to about 200 MB. */
const MAX_WORDS = 8 << 20;
const KEPT_SHARE = 0.75;

/**
 * A passage that comes back reworded matches in several parts. For each part, this gives the evidence of the others in
 * bits.
 */
function supportOf(matches: SharedWords[]): Map<SharedWords, number> {
  const passages: SharedWords[][] = [];
  for (const match of matches.toSorted((a, b) => a.at - b.at)) {
    const last = passages.at(-1)?.at(-1);
    const follows = (side: 'at' | 'from'): boolean =>
      Math.abs(match[side] - last![side] - last!.length) <= MAX_REWORDING;
    if (last && follows('at') && follows('from')) passages.at(-1)!.push(match);
    else passages.push([match]);
  }
  const support = new Map<SharedWords, number>();
  for (const pieces of passages) {
    const bits = pieces.reduce((sum, piece) => sum + piece.bits, 0);
    for (const piece of pieces) support.set(piece, bits - piece.bits);
  }
  return support;
}

/** Every word that has been on a page and is not now, in its passage. Settled words are only neighbours, or have returned. */
export class RemovedWords {
  hasForgotten = false;
  private readonly words = new Words();
  private readonly index = new PhraseIndex(this.words, 3);
  private tidyAt = MIN_WORDS_TO_TIDY;

  constructor(private readonly rarity: Rarity) {}

  get bytes(): number {
    return this.words.bytes + this.index.bytes;
  }

  /** Takes in the open words of a text. */
  add(text: Words): void {
    this.append(text, 0);
    if (this.words.length >= this.tidyAt) this.tidy();
  }

  /** Settles those open words of an edit's new text that it brought back. The result says where they stood. */
  restore(after: Words): Sides {
    const sides = { before: this.words, after, partners: new Map<number, number>(), pairedAs: RETURNED };
    const { partners } = sides;
    const isNearOther = ({ at, from, length }: SharedWords): boolean => {
      const isInStep = (other: number): boolean => Math.abs(partners.get(other)! - other - (from - at)) <= NEARBY;
      for (let distance = 0; distance < NEARBY; distance++)
        if (isInStep(at - distance) || isInStep(at + length - 1 + distance)) return true;
      return false;
    };
    const matches = this.index.matches(after, (at, from) => this.grow(after, at, from));
    const support = supportOf(matches);
    for (const found of matches) {
      const { at, from, length } = found;
      // Better matches may have taken parts of this one by now.
      for (let i = 0; i < length; i++) {
        const match =
          after.isOpen(at + i) && this.words.isOpen(from + i) && this.grow(after, at + i, from + i, Infinity);
        if (!match) continue;
        i = match.at + match.length - at;
        if (match.bits + support.get(found)! < NEEDED_BITS && !isNearOther(match)) continue;
        this.giveBack(after, match);
        partners.set(match.at, match.from).set(match.at + match.length - 1, match.from + match.length - 1);
      }
    }
    return sides;
  }

  private giveBack(after: Words, { at, from, length }: SharedWords): void {
    for (let i = 0; i < length; i++) {
      if (after.settled[at + i]) continue;
      after.origins[at + i] = this.words.origins[from + i];
      after.settled[at + i] = this.words.settled[from + i] = RETURNED;
    }
  }

  /** How many words agree in one direction. It stops after a few in a row that are already settled on either side. */
  private reach(after: Words, at: number, from: number, step: number, most: number): number {
    let count = 0;
    for (let idle = 0; count < most && idle < 2 * CONTEXT + 1 && after.agrees(at, this.words, from); count++) {
      idle = after.settled[at] || this.words.settled[from] ? idle + 1 : 0;
      at += step;
      from += step;
    }
    return count;
  }

  /** Null unless it brings a removed word back. */
  private grow(after: Words, seed: number, seedFrom: number, lookBack = MAX_LOOK_BACK): SharedWords | null {
    const { words } = this;
    const back = this.reach(after, seed - 1, seedFrom - 1, -1, lookBack);
    const at = seed - back;
    const from = seedFrom - back;
    const length = back + this.reach(after, seed, seedFrom, 1, Infinity);
    let bits = 0;
    let neighbours = 0;
    let first = -1;
    let last = -1;
    for (let i = 0; i < length; i++) {
      if (after.settled[at + i]) neighbours++;
      else if (!words.settled[from + i]) {
        // A word whose origin is known already, as in a revert, agrees only with itself.
        bits += after.origins[at + i] === UNKNOWN ? this.rarity.bitsOf(words.terms[from + i]) : NEEDED_BITS;
        if (first < 0) first = i;
        last = i;
      }
    }
    if (first < 0) return null;
    bits += NEIGHBOUR_BITS * Math.min(neighbours, 2 * CONTEXT);
    if (words.standsAlone(from + first, from + last)) bits += WHOLE_BITS;
    if (after.standsAlone(at + first, at + last)) bits += WHOLE_BITS;
    return { at, from, length, bits };
  }

  /** Appends the open words of a source from `first` on, with their neighbours. The source may be `words`' old content. */
  private append(source: Words, first: number, gaps = source.gaps()): void {
    const { words } = this;
    let done = -1;
    for (const { start, end } of gaps) {
      if (end <= first) continue;
      const from = Math.max(start - CONTEXT, done);
      if (from > done && words.length > 0) words.pushOmission();
      done = end;
      while (done < end + CONTEXT && source.settled[done]) done++;
      for (let at = from; at < done; at++)
        words.push(source.terms[at], source.origins[at], source.breaks[at], source.settled[at]);
    }
  }

  /** Drops the words that have returned, or else every blanking would leave a copy of the page here. */
  private tidy(): void {
    const { words } = this;
    const gaps = words.gaps();
    const isFull = wordsIn(gaps) + (2 * CONTEXT + 1) * gaps.length > MAX_WORDS * KEPT_SHARE;
    const first = isFull ? words.length - MAX_WORDS * KEPT_SHARE : 0;
    this.hasForgotten ||= isFull;
    words.length = 0;
    this.append(words, first, gaps);
    this.index.reset();
    this.tidyAt = Math.min(MAX_WORDS, Math.max(MIN_WORDS_TO_TIDY, 2 * words.length));
  }
}
