// A long passage that is pasted a second time was not written a second time. That is also how text is moved in two steps.
import { SlotWords, type ChangedWords, type RunState } from './changed-words.js';
import { MAX_LOOK_BACK, PhraseIndex, type Match } from './phrase-index.js';
import type { RunWords } from './run-words.js';
import type { Words } from './words.js';

/** Shorter repeats are stock phrases and the skeletons of templates, which whoever types them has written. */
const MIN_COPY = 24;
const MAX_USES_TRIED = 16;
/** The ends of a copy are cut into other fragments than the original's, so these many slots around one are read too. */
const SLOTS_AROUND = 3;

/** The slots of the old text that have the same fragment as a slot that was put in, and their neighbours. */
function originalSlots({ weave }: RunWords, state: number, added: ChangedWords['added']): number[] {
  const slots = new Set<number>();
  for (const fragment of new Set(added.map(({ slot }) => weave.fragmentOf[slot]))) {
    let use = weave.firstUse[fragment];
    for (let tries = 0; use >= 0 && tries < MAX_USES_TRIED; use = weave.nextUse[use], tries++) {
      if (!weave.holds(use, state)) continue;
      for (const step of [-1, 1]) {
        for (let slot = use, found = 0; slot >= 0 && slot < weave.slots && found <= SLOTS_AROUND; slot += step) {
          if (!weave.holds(slot, state)) continue;
          slots.add(slot);
          found++;
        }
      }
    }
  }
  return [...slots].sort((a, b) => a - b);
}

function grow(after: Words, source: Words, at: number, from: number, lookBack: number): Match {
  const agrees = (offset: number): boolean =>
    after.isOpen(at + offset) && after.agrees(at + offset, source, from + offset);
  let [start, end] = [0, 0];
  while (agrees(end)) end++;
  while (end > 0 && -start < lookBack && agrees(start - 1)) start--;
  return { at: at + start, from: from + start, length: end - start, bits: end - start };
}

/** Settles the open words of an edit's new text that are copies from its old text. */
export function settleCopies({ after, added }: ChangedWords, previous: RunState, isSameRun: boolean): void {
  if (!after.gaps().some(({ start, end }) => end - start >= MIN_COPY)) return;
  const { words, state } = previous;
  const source = new SlotWords();
  for (const slot of isSameRun ? originalSlots(words, state, added) : words.slotsOf(state))
    source.pushSlot(words, slot, 0);
  if (source.length < MIN_COPY) return;
  const index = new PhraseIndex(source, 3);
  for (const found of index.matches(after, (at, from) => grow(after, source, at, from, MAX_LOOK_BACK))) {
    if (found.length < MIN_COPY) break;
    const middle = found.length >> 1;
    const { at, from, length } = grow(after, source, found.at + middle, found.from + middle, Infinity);
    after.origins.set(source.origins.subarray(from, from + length), at);
    after.settled.fill(1, at, at + length);
  }
}
