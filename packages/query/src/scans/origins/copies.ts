// A long passage that is copied within a page keeps its origins. This also covers text that is moved in two edits.
import { MAX_LOOK_BACK, PhraseIndex, type SharedWords } from './phrase-index.js';
import { pushSlot, type RunState } from './run-words.js';
import { KEPT, Words, type Gap } from './words.js';

/** Shorter repeats are mostly stock phrases or empty templates, and count as newly written. */
const MIN_COPY = 16;
/** Only so many words of a copy need be open, since others may already have been matched with removed text. */
const MIN_OPEN = 8;
const MAX_USES_TRIED = 16;

/** The slots of the old text that have a phrase of these gaps, and enough of their neighbours to hold a whole copy. */
function likelyOriginals({ words, state }: RunState, after: Words, gaps: Gap[]): number[] {
  const { weave, origins } = words;
  const slots = new Set<number>();
  const takeAround = (middle: number, step: number): void => {
    for (let slot = middle + step, size = 0; slot >= 0 && slot < weave.slots && size < MIN_COPY; slot += step) {
      if (!weave.holds(slot, state)) continue;
      slots.add(slot);
      size += origins.sizeOf(slot);
    }
  };
  for (const fragment of words.fragmentsSharing(after, gaps)) {
    let use = weave.firstUse[fragment];
    for (let tries = 0; use >= 0 && tries < MAX_USES_TRIED; use = weave.nextUse[use], tries++) {
      if (!weave.holds(use, state)) continue;
      slots.add(use);
      takeAround(use, -1);
      takeAround(use, 1);
    }
  }
  return [...slots].sort((a, b) => a - b);
}

function grow(after: Words, source: Words, at: number, from: number, lookBack: number): SharedWords {
  const agrees = (shift: number): boolean => after.agrees(at + shift, source, from + shift);
  let start = 0;
  let end = 0;
  while (agrees(end)) end++;
  while (end > 0 && start + lookBack > 0 && agrees(start - 1)) start--;
  return { at: at + start, from: from + start, length: end - start, bits: end - start };
}

/** Settles the open words of an edit's new text that are copies from its old text. */
export function settleCopies(after: Words, previous: RunState): void {
  const gaps = after.gaps().filter(({ start, end }) => end - start >= MIN_OPEN);
  if (gaps.length === 0) return;
  const source = new Words();
  for (const slot of likelyOriginals(previous, after, gaps)) pushSlot(source, previous, slot);
  if (source.length < MIN_COPY) return;
  const index = new PhraseIndex(source, 3);
  for (const found of index.matches(after, (at, from) => grow(after, source, at, from, MAX_LOOK_BACK))) {
    if (found.length < MIN_COPY) break;
    const middle = found.length >> 1;
    const { at, from, length } = grow(after, source, found.at + middle, found.from + middle, Infinity);
    after.origins.set(source.origins.subarray(from, from + length), at);
    for (let i = at; i < at + length; i++) after.settled[i] ||= KEPT;
  }
}
