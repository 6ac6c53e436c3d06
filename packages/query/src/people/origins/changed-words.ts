import type { RunWords } from './run-words.js';
import { SPACE, Words } from './words.js';

/** Unchanged words that are kept on each side of a change. They tell where on the page it was. */
export const CONTEXT = 2;

/** A version's text: a state of a run. */
export interface RunState {
  words: RunWords;
  state: number;
}

/** Words that are taken from the slots of runs. */
export class SlotWords extends Words {
  private pendingBreak = SPACE;

  /** Appends a slot's words, or those in `[from, to)`. */
  pushSlot(run: RunWords, slot: number, settled: number, from = 0, to = run.sizeOf(slot)): void {
    const fragment = run.weave.fragmentOf[slot];
    const position = run.weave.starts[fragment];
    const place = run.places[slot];
    for (let i = from; i < to; i++) {
      const breakBefore = Math.max(this.pendingBreak, run.breaks[position + i]);
      this.push(run.terms[position + i], run.origins[place + i], breakBefore, settled);
      this.pendingBreak = SPACE;
    }
    if (to === run.sizeOf(slot)) this.pendingBreak = Math.max(this.pendingBreak, run.tailBreaks[fragment]);
  }

  pushText({ words, state }: RunState): void {
    for (const slot of words.slotsOf(state)) this.pushSlot(words, slot, 0);
  }

  clear(): void {
    this.length = 0;
    this.pendingBreak = SPACE;
  }
}

/** The words of the slots that an edit took out and put in, each stretch with some settled words around it. */
export class ChangedWords {
  readonly before = new SlotWords();
  readonly after = new SlotWords();
  /** By word of `after`: its place in `before`, for those that both have. */
  readonly partners = new Map<number, number>();
  /** The slots that were put in, and where each starts in `after`. */
  readonly added: { slot: number; at: number }[] = [];

  /** For two states of one run, which differ in these slots. */
  gatherSlots(next: RunState, changed: number[]): void {
    const { words, state } = next;
    this.start();
    let done = 0;
    for (const slot of changed) {
      if (slot > done) this.keep(next, done, slot);
      if (words.weave.holds(slot, state)) this.add(words, slot);
      else this.before.pushSlot(words, slot, 0);
      done = slot + 1;
    }
    this.keep(next, done, words.weave.slots);
    this.pushEdges();
  }

  /** For texts of different runs, which have no slot in common. */
  gatherTexts(previous: RunState | null, { words, state }: RunState): void {
    this.start();
    if (previous) this.before.pushText(previous);
    for (const slot of words.slotsOf(state)) this.add(words, slot);
    this.pushEdges();
  }

  private start(): void {
    this.before.clear();
    this.after.clear();
    this.partners.clear();
    this.added.length = 0;
    this.pushEdges();
  }

  private pushEdges(): void {
    for (let i = 0; i < CONTEXT; i++) {
      this.partners.set(this.after.length, this.before.length);
      this.before.pushEdge();
      this.after.pushEdge();
    }
  }

  private add(words: RunWords, slot: number): void {
    this.added.push({ slot, at: this.after.length });
    this.after.pushSlot(words, slot, 0);
  }

  /** Of the unchanged text in the slots `[first, end)`, keeps the words at both ends. */
  private keep({ words, state }: RunState, first: number, end: number): void {
    const heldFrom = (slot: number, step: number, wanted: number): { slots: number[]; size: number } => {
      const found = { slots: [] as number[], size: 0 };
      for (; slot >= first && slot < end && found.size < wanted; slot += step) {
        if (!words.weave.holds(slot, state)) continue;
        found.slots.push(slot);
        found.size += words.sizeOf(slot);
      }
      return found;
    };
    const head = heldFrom(first, 1, 2 * CONTEXT + 1);
    if (head.size <= 2 * CONTEXT) return this.keepWords(words, head.slots, 0, head.size);
    this.keepWords(words, head.slots, 0, CONTEXT);
    this.before.pushOmission();
    this.after.pushOmission();
    const tail = heldFrom(end - 1, -1, CONTEXT);
    this.keepWords(words, tail.slots.reverse(), tail.size - CONTEXT, tail.size);
  }

  /** `from` and `to` count through the words of all these slots. */
  private keepWords(words: RunWords, slots: number[], from: number, to: number): void {
    const { before, after } = this;
    for (let i = 0; i < to - from; i++) this.partners.set(after.length + i, before.length + i);
    let passed = 0;
    for (const slot of slots) {
      const [start, end] = [Math.max(0, from - passed), Math.min(words.sizeOf(slot), to - passed)];
      before.pushSlot(words, slot, 1, start, end);
      after.pushSlot(words, slot, 1, start, end);
      passed += words.sizeOf(slot);
    }
  }
}
