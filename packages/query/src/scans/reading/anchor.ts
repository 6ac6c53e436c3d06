import { firstPassing } from '@vedic/common';
import type { Matcher } from '../../engine/matcher.js';
import type { Spelling } from './spellings.js';

/** Tells from the index which passages of a run may have a word, so that no others need be read. */
export class Anchor {
  /** By fragment, a bit for each piece that it has. Where there are over 32 pieces some share a bit, which is safe. */
  readonly pieces: Int32Array;
  /** For each spelling, the bits of its pieces. */
  private readonly needed: number[];

  constructor(matcher: Matcher, run: number, spellings: Spelling[]) {
    const { fragments, starts } = matcher.segment.texts.weave(run);
    const positions = new Map([...new Set(spellings.flat())].map((piece) => [piece, matcher.positions(run, piece)]));
    const possible = spellings.filter((spelling) => spelling.every((piece) => positions.get(piece)!.length > 0));
    const bits = new Map([...new Set(possible.flat())].map((piece, i) => [piece, 1 << i]));
    this.needed = possible.map((spelling) => spelling.reduce((all, piece) => all | bits.get(piece)!, 0));
    this.pieces = new Int32Array(fragments);
    for (const [piece, bit] of bits) {
      for (const position of positions.get(piece)!)
        this.pieces[firstPassing(0, fragments, (fragment) => starts[fragment + 1] > position)] |= bit;
    }
  }

  /** Whether a text that has these pieces may have the word. */
  mayBeAmong(pieces: number): boolean {
    return pieces !== 0 && this.needed.some((bits) => (pieces & bits) === bits);
  }
}
