import { damaged, firstPassing, type Weave } from '@vedic/common';
import type { Segment } from '@vedic/segment';
import { PhraseIndex } from './phrase-index.js';
import { RunOrigins } from './run-origins.js';
import { termOf } from './terms.js';
import { LINE_END, OPEN, PUNCTUATION, SENTENCE_END, SPACE, UNKNOWN, Words, type Gap } from './words.js';

/** Words in a phrase that is long enough to be rare, and short enough to lie within most fragments. */
const SHARED_PHRASE = 4;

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

/** A version's text: a state of a run. */
export interface RunState {
  words: RunWords;
  state: number;
}

/** The words of one run, each fragment tokenized once. */
export class RunWords {
  readonly weave: Weave;
  /** The fragments' words end to end. */
  readonly stream: Words;
  /** By fragment: the break that its last characters make. */
  readonly tailBreaks: Uint8Array;
  readonly origins: RunOrigins;
  private readonly phrases: PhraseIndex;

  constructor({ texts }: Segment, run: number) {
    const { weave, text: whole, starts } = texts.fragments(run);
    this.weave = weave;
    const stream = (this.stream = new Words(weave.starts[weave.fragments]));
    this.phrases = new PhraseIndex(stream, SHARED_PHRASE);
    this.tailBreaks = new Uint8Array(weave.fragments);
    this.origins = new RunOrigins(weave);
    for (let fragment = 0; fragment < weave.fragments; fragment++) {
      const text = whole.subarray(starts[fragment], starts[fragment + 1]);
      let end = 0;
      for (const tokens = texts.tokens(run, text); tokens.next(); end = tokens.end)
        stream.push(termOf(tokens, text), UNKNOWN, breakIn(text, end, tokens.start), OPEN);
      this.tailBreaks[fragment] = breakIn(text, end, text.length);
      if (stream.length !== weave.starts[fragment + 1]) throw damaged('a fragment has other tokens than its map says');
    }
  }

  get bytes(): number {
    return this.stream.bytes + this.phrases.bytes + this.weave.presence.buffer.byteLength;
  }

  /** The fragments that have a phrase of these stretches of some words. */
  fragmentsSharing(words: Words, gaps: Gap[]): Set<number> {
    const { starts, fragments } = this.weave;
    const found = new Set<number>();
    for (const { start, end } of gaps) {
      for (let at = start; at + SHARED_PHRASE <= end; at++) {
        for (const position of this.phrases.placesOf(words, at))
          found.add(firstPassing(0, fragments, (fragment) => starts[fragment + 1] > position));
      }
    }
    return found;
  }

  slotsOf(state: number): number[] {
    const slots: number[] = [];
    for (let slot = 0; slot < this.weave.slots; slot++) if (this.weave.holds(slot, state)) slots.push(slot);
    return slots;
  }
}

/** Appends the words of a text's slot, or those in `[from, to)`, as open ones. */
export function pushSlot(
  target: Words,
  { words, state }: RunState,
  slot: number,
  from = 0,
  to = words.origins.sizeOf(slot),
): void {
  const fragment = words.weave.fragmentOf[slot];
  const position = words.weave.starts[fragment];
  const { terms, breaks } = words.stream;
  const at = target.length;
  for (let i = from; i < to; i++) target.push(terms[position + i], UNKNOWN, breaks[position + i], OPEN);
  words.origins.copy(state, slot, from, to, target.origins, at);
  if (to === words.origins.sizeOf(slot))
    target.pendingBreak = Math.max(target.pendingBreak, words.tailBreaks[fragment]);
}

export function pushText(target: Words, text: RunState): Words {
  for (const slot of text.words.slotsOf(text.state)) pushSlot(target, text, slot);
  return target;
}
