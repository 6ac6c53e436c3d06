import { CONTEXT } from './changed-words.js';
import { MAX_LOOK_BACK, PhraseIndex, type Match } from './phrase-index.js';
import type { Rarity } from './terms.js';
import { UNKNOWN, Words } from './words.js';

/** Words count as brought back when the evidence comes to so many bits. Their own rarity is part of it. */
const NEEDED_BITS = 60;
/** For each neighbour that is the very one which they had. */
const NEIGHBOUR_BITS = 12;
/** For being all that was removed there, and again for being all that is added here. */
const WHOLE_BITS = 18;
/** Words also count if others from the same passage come back at most so far from them. */
const NEARBY = 8;

const MIN_WORDS_TO_TIDY = 1 << 16;
/** Past this, the words that were removed longest ago are forgotten. It comes to about 200 MB. */
const MAX_WORDS = 8 << 20;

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

  /** Takes in the open words of an edit's old text. */
  add(before: Words): void {
    this.append(before, 0);
    if (this.words.length >= this.tidyAt) this.tidy();
  }

  /** Settles those open words of an edit's new text that it brought back. */
  restore(after: Words): void {
    if (this.words.length === 0) return;
    /** By word of `after`, for the first and last of each match: how far on it stood among the removed words. */
    const shifts = new Map<number, number>();
    const isNearOther = ({ at, from, length }: Match): boolean => {
      for (let distance = 0; distance <= NEARBY; distance++) {
        const shift = shifts.get(at - distance) ?? shifts.get(at + length + distance);
        if (shift !== undefined && Math.abs(shift - (from - at)) <= NEARBY) return true;
      }
      return false;
    };
    for (const { at, from, length } of this.index.matches(after, (at, from) => this.grow(after, at, from))) {
      // Better matches may have taken parts of this one by now.
      for (let i = 0; i < length; i++) {
        const match =
          after.isOpen(at + i) && this.words.isOpen(from + i) && this.grow(after, at + i, from + i, Infinity);
        if (!match) continue;
        i = match.at + match.length - at;
        if (match.bits < NEEDED_BITS && !isNearOther(match)) continue;
        this.giveBack(after, match);
        shifts.set(match.at, from - at).set(match.at + match.length, from - at);
      }
    }
  }

  private giveBack(after: Words, { at, from, length }: Match): void {
    for (let i = 0; i < length; i++) {
      if (after.settled[at + i]) continue;
      after.origins[at + i] = this.words.origins[from + i];
      after.settled[at + i] = this.words.settled[from + i] = 1;
    }
  }

  /** How many words agree in one direction. It stops after a few that are no longer sought, or no longer to be had. */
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
  private grow(after: Words, seed: number, seedFrom: number, lookBack = MAX_LOOK_BACK): Match | null {
    const { words } = this;
    const back = this.reach(after, seed - 1, seedFrom - 1, -1, lookBack);
    const [at, from, length] = [seed - back, seedFrom - back, back + this.reach(after, seed, seedFrom, 1, Infinity)];
    let [bits, neighbours, first, last] = [0, 0, -1, -1];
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
    if (!words.isOpen(from + first - 1) && !words.isOpen(from + last + 1)) bits += WHOLE_BITS;
    if (!after.isOpen(at + first - 1) && !after.isOpen(at + last + 1)) bits += WHOLE_BITS;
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
      for (let at = from; at < done; at++) words.push(source.terms[at], source.origins[at], 0, source.settled[at]);
    }
  }

  /** Drops the words that have returned, or else every blanking would leave a copy of the page here. */
  private tidy(): void {
    const { words } = this;
    const gaps = words.gaps();
    const isFull =
      words.length >= MAX_WORDS && 2 * gaps.reduce((sum, { start, end }) => sum + end - start + 5, 0) > words.length;
    const first = isFull ? words.length - MAX_WORDS / 2 : 0;
    this.hasForgotten ||= isFull;
    words.length = 0;
    this.append(words, first, gaps);
    this.index.reset();
    this.tidyAt = Math.min(MAX_WORDS, Math.max(MIN_WORDS_TO_TIDY, 2 * words.length));
  }
}
