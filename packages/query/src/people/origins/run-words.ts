import { damaged, type Weave } from '@vedic/common';
import type { Segment } from '../../reader/segment.js';
import { termOf } from './terms.js';
import { LINE_END, PUNCTUATION, SENTENCE_END, SPACE, UNKNOWN } from './words.js';

/** By byte. The first bytes of `。` and `।` stand for the full stops of their scripts. */
const BREAKS = new Uint8Array(256).fill(PUNCTUATION).fill(SPACE, 0x80, 0xc0);
for (const byte of [...Buffer.from('.!?'), 0xe0, 0xe3]) BREAKS[byte] = SENTENCE_END;
BREAKS[0x20] = SPACE;
BREAKS[0x0a] = LINE_END;

function breakIn(text: Buffer, start: number, end: number): number {
  let strongest = SPACE;
  for (let at = start; at < end; at++) strongest = Math.max(strongest, BREAKS[text[at]]);
  return strongest;
}

/** Where each slot's words start in a table that has all the slots end to end, with one more for its size. */
function placeSlots({ slots, fragmentOf, starts }: Weave): Int32Array {
  const places = new Int32Array(slots + 1);
  for (let slot = 0; slot < slots; slot++)
    places[slot + 1] = places[slot] + starts[fragmentOf[slot] + 1] - starts[fragmentOf[slot]];
  return places;
}

/** The origin of each token of a state, from the `origins` of its run. */
export function originsOfState(weave: Weave, origins: Int32Array, state: number, tokens: number): Int32Array {
  const places = placeSlots(weave);
  const found = new Int32Array(tokens);
  let length = 0;
  for (let slot = 0; slot < weave.slots; slot++) {
    if (!weave.holds(slot, state)) continue;
    for (let place = places[slot]; place < places[slot + 1]; place++) found[length++] = origins[place];
  }
  if (length !== tokens) throw damaged('a version has another length than its fragments');
  return found;
}

/**
 * The words of one run, each fragment tokenized once. A slot's words get their origins when a version first has the
 * slot, and keep them in every state that holds it. So a revert within the run restores each origin exactly.
 */
export class RunWords {
  readonly weave: Weave;
  /** By stream position. */
  readonly terms: Int32Array;
  readonly breaks: Uint8Array;
  /** By fragment: the break that its last characters make. */
  readonly tailBreaks: Uint8Array;
  /** By slot: where its words start in `origins`. */
  readonly places: Int32Array;
  readonly origins: Int32Array;

  constructor({ texts }: Segment, run: number) {
    const weave = (this.weave = texts.weave(run));
    this.terms = new Int32Array(weave.starts[weave.fragments]);
    this.breaks = new Uint8Array(this.terms.length);
    this.tailBreaks = new Uint8Array(weave.fragments);
    this.places = placeSlots(weave);
    this.origins = new Int32Array(this.places[weave.slots]).fill(UNKNOWN);
    const { record, textStart, starts } = texts.runText(run, weave);
    const whole = record.read(textStart, textStart + starts[weave.fragments]);
    for (let fragment = 0, position = 0; fragment < weave.fragments; fragment++) {
      const text = whole.subarray(starts[fragment], starts[fragment + 1]);
      let end = 0;
      for (const tokens = texts.tokens(run, text); tokens.next(); end = tokens.end) {
        this.breaks[position] = breakIn(text, end, tokens.start);
        this.terms[position++] = termOf(tokens, text);
      }
      this.tailBreaks[fragment] = breakIn(text, end, text.length);
      if (position !== weave.starts[fragment + 1]) throw damaged('a fragment has other tokens than its map says');
    }
  }

  get bytes(): number {
    return 5 * this.terms.length + this.weave.presence.buffer.byteLength;
  }

  sizeOf(slot: number): number {
    return this.places[slot + 1] - this.places[slot];
  }

  slotsOf(state: number): number[] {
    const slots: number[] = [];
    for (let slot = 0; slot < this.weave.slots; slot++) if (this.weave.holds(slot, state)) slots.push(slot);
    return slots;
  }
}
