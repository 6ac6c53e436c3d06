import { align } from '../diff/align.js';
import { MAX_LOOK_BACK, PhraseIndex, type SharedWords } from './phrase-index.js';
import { MAX_WORD_BITS, type Rarity } from './terms.js';
import { MAX_OVERRUN, SENTENCE_END, SPACE, wordsIn, type Gap, type Words } from './words.js';

/** So many words in a row, gone from one place and come to another in one edit, were moved. */
const MIN_PASSAGE = 6;
/**
 * A shorter match must be rarer than a chance match by so many bits: one margin if it stays in place, one if it has
 * moved.
 */
const MARGIN_IN_PLACE = 2;
const MARGIN_MOVED = 9;
/** Where this share of the words that went also came, they were put in another order, as when a list is sorted. */
const REORDERED_SHARE = 0.7;
/** Stretches are compared word by word only up to this length. */
const MAX_REWORDED = 256;
/** A longer stretch counts as edited throughout, not replaced, if this share of the shorter side aligns with the other. */
const ALIGNED_SHARE = 0.5;

/** Old words and new ones. `partners` has the old place of each new word that is paired and stands next to an open one. */
export interface Sides {
  before: Words;
  after: Words;
  partners: Map<number, number>;
  /** What the words of a pair are settled as. */
  pairedAs: number;
}

/** Finds, among the words that an edit put in, those that it only kept or moved. The surest pairs are made first. */
export class Pairing {
  private readonly before: Words;
  private readonly after: Words;
  private readonly partners: Map<number, number>;
  private phrases: PhraseIndex | undefined;

  constructor(
    private readonly sides: Sides,
    private readonly rarity: Rarity,
  ) {
    ({ before: this.before, after: this.after, partners: this.partners } = sides);
  }

  /** What continues the unchanged text, and long passages wherever they went. */
  pairPassages(): void {
    this.extendTo(SENTENCE_END);
    if (this.mayHaveMoved())
      this.pairPhrases((this.phrases ??= new PhraseIndex(this.before, 3)), (match) => match.length >= MIN_PASSAGE);
    this.extend();
  }

  /** Short phrases and single words, where they are too many or too rare to be there by chance. */
  pairRemains(): void {
    let [went, came] = [wordsIn(this.before.gaps()), wordsIn(this.after.gaps())];
    if (went === 0 || came === 0) return;
    const needed = (): number => Math.log2(went * came) + MARGIN_MOVED;
    if (Math.min(went, came) >= 3) {
      this.pairPhrases((this.phrases ??= new PhraseIndex(this.before, 3)), (match) => match.bits >= needed());
      this.extend();
    }
    this.pairRewordings();
    [went, came] = [wordsIn(this.before.gaps()), wordsIn(this.after.gaps())];
    if (went === 0 || came === 0) return;
    const isReordered = 2 * Math.min(went, came) >= Math.max(went, came) && this.sharesMostWords();
    if (!isReordered && needed() > 2 * MAX_WORD_BITS) return;
    this.pairPhrases(new PhraseIndex(this.before, 1), (match) => isReordered || match.bits >= needed());
    this.extend();
  }

  /** The words that are left of a passage which was reworded where it stood. */
  pairRewordings(): void {
    for (const gap of this.after.gaps()) {
      if (gap.end - gap.start <= MAX_REWORDED) this.pairInPlace(gap, this.facing(gap, MAX_REWORDED));
      else this.pairThroughout(gap, this.facing(gap, 4 * (gap.end - gap.start)));
    }
  }

  private canPair(at: number, from: number): boolean {
    return this.after.isOpen(at) && this.before.isOpen(from) && this.after.agrees(at, this.before, from);
  }

  private pair(at: number, from: number, length: number): void {
    if (length === 0) return;
    const { after, before } = this;
    for (let i = 0; i < length; i++) {
      after.origins[at + i] = before.origins[from + i];
      after.settled[at + i] = before.settled[from + i] = this.sides.pairedAs;
    }
    this.partners.set(at, from).set(at + length - 1, from + length - 1);
  }

  /** Most edits only add, remove or replace a few words, which needs no search for passages. */
  private mayHaveMoved(): boolean {
    const gaps = this.after.gaps();
    let inPlace = 0;
    for (const { start, end } of gaps) {
      const left = this.partners.get(start - 1);
      const right = this.partners.get(end);
      let head = 0;
      let tail = 0;
      while (left !== undefined && this.canPair(start + head, left + 1 + head)) head++;
      while (right !== undefined && start + head + tail < end && this.canPair(end - 1 - tail, right - 1 - tail)) tail++;
      inPlace += head + tail;
    }
    return 2 * (Math.min(wordsIn(gaps), wordsIn(this.before.gaps())) - inPlace) >= MIN_PASSAGE;
  }

  private breakAt(at: number, from: number): number {
    return Math.min(this.after.breaks[at], this.before.breaks[from]);
  }

  /** Strong breaks go first, so a word that two pairs could take goes to the one whose sentence or link it is in. */
  private extend(): void {
    for (let strength = SENTENCE_END; strength >= SPACE; strength--) this.extendTo(strength);
  }

  /** Lets the pairs on both sides of each gap grow into it, as far as their last break of this strength. */
  private extendTo(strength: number): void {
    for (const { start, end } of this.after.gaps()) {
      const left = this.partners.get(start - 1);
      if (left !== undefined) {
        let length = 0;
        for (let i = 1; this.canPair(start + i - 1, left + i); i++)
          if (this.breakAt(start + i, left + i + 1) >= strength) length = i;
        this.pair(start, left + 1, length);
      }
      const right = this.partners.get(end);
      if (right !== undefined) {
        let length = 0;
        for (let i = 1; this.canPair(end - i, right - i); i++)
          if (this.breakAt(end - i, right - i) >= strength) length = i;
        this.pair(end - length, right - length, length);
      }
    }
  }

  private grow(at: number, from: number, lookBack: number): SharedWords | null {
    if (!this.canPair(at, from)) return null;
    let back = 0;
    while (back < lookBack && this.canPair(at - back - 1, from - back - 1)) back++;
    const match = { at: at - back, from: from - back, length: 0, bits: 0 };
    for (; this.canPair(match.at + match.length, match.from + match.length); match.length++)
      match.bits += this.rarity.bitsOf(this.after.terms[match.at + match.length]);
    return match;
  }

  private pairPhrases(index: PhraseIndex, isSure: (match: SharedWords) => boolean): void {
    for (const found of index.matches(this.after, (at, from) => this.grow(at, from, MAX_LOOK_BACK))) {
      // Better matches may have taken parts of this one by now.
      for (let at = found.at; at < found.at + found.length; at++) {
        const match = this.grow(at, found.from + at - found.at, Infinity);
        if (!match) continue;
        if (isSure(match)) this.pairWithoutOverrun(match);
        at = match.at + match.length;
      }
    }
  }

  private pairWithoutOverrun({ at, from, length }: SharedWords): void {
    const overrun = (edge: number, step: number): number => {
      for (let words = 0; words <= MAX_OVERRUN && 2 * words < length; words++, edge += step)
        if (this.breakAt(at + edge, from + edge) >= SENTENCE_END) return words;
      return 0;
    };
    const head = overrun(0, 1);
    this.pair(at + head, from + head, length - head - overrun(length, -1));
  }

  /** The open words of the old text that stood where this gap is. */
  private facing(gap: Gap, most: number): Gap {
    const [left, right] = [this.partners.get(gap.start - 1), this.partners.get(gap.end)];
    const isAfterLeft = left !== undefined && this.before.isOpen(left + 1);
    let start = isAfterLeft ? left + 1 : (right ?? 0);
    let end = start;
    if (isAfterLeft) while (end - start < most && this.before.isOpen(end)) end++;
    else while (end - start < most && this.before.isOpen(start - 1)) start--;
    return { start, end };
  }

  /** Pairs the rarest match of two stretches, and then does the same on each side of it, where a weaker match is enough. */
  private pairInPlace(next: Gap, old: Gap): void {
    const comparisons = (next.end - next.start) * (old.end - old.start);
    if (comparisons <= 0) return;
    let best: SharedWords | null = null;
    for (let at = next.start; at < next.end; at++) {
      for (let from = old.start; from < old.end; from++) {
        if (this.after.terms[at] !== this.before.terms[from] || this.canPair(at - 1, from - 1)) continue;
        const match = this.grow(at, from, 0);
        if (match && (!best || match.bits > best.bits)) best = match;
      }
    }
    if (!best || best.bits < Math.log2(comparisons) + MARGIN_IN_PLACE) return;
    const { at, from, length } = best;
    this.pair(at, from, length);
    this.pairInPlace({ start: next.start, end: at }, { start: old.start, end: from });
    this.pairInPlace({ start: at + length, end: next.end }, { start: from + length, end: old.end });
  }

  /** For a long stretch with a change every few words, as when each line of a list gets a template. */
  private pairThroughout(next: Gap, old: Gap): void {
    const [olds, nexts] = [this.before.terms.slice(old.start, old.end), this.after.terms.slice(next.start, next.end)];
    if (4 * olds.length < nexts.length) return;
    const partners = align(olds, nexts);
    const aligned = partners.filter((at) => at >= 0).length;
    if (aligned < ALIGNED_SHARE * Math.min(olds.length, nexts.length)) return;
    partners.forEach((at, from) => {
      if (at >= 0 && this.canPair(next.start + at, old.start + from)) this.pair(next.start + at, old.start + from, 1);
    });
  }

  private sharesMostWords(): boolean {
    const surplus = new Map<number, number>();
    let all = 0;
    for (const [words, sign] of [[this.before, 1] as const, [this.after, -1] as const]) {
      for (const { start, end } of words.gaps()) {
        for (const term of words.terms.subarray(start, end)) {
          surplus.set(term, (surplus.get(term) ?? 0) + sign);
          all += this.rarity.bitsOf(term);
        }
      }
    }
    let unshared = 0;
    for (const [term, count] of surplus) unshared += Math.abs(count) * this.rarity.bitsOf(term);
    return unshared <= (1 - REORDERED_SHARE) * all;
  }
}
