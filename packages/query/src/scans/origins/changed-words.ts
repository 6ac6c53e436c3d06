import { pushSlot, pushText, type RunState } from './run-words.js';
import { CONTEXT, KEPT, MAX_OVERRUN, UNKNOWN, Words } from './words.js';

/**
 * So many unchanged words are taken on each side of a change: some that may turn out to be part of it, and then
 * context.
 */
const AROUND = MAX_OVERRUN + CONTEXT;

/** The words `[from, to)` of a slot stand at `at` in the new text's words. */
interface Piece {
  slot: number;
  from: number;
  to: number;
  at: number;
}

/** The words of the slots that an edit took out and put in, each stretch with a few of the words around it. */
export class ChangedWords {
  readonly before = new Words();
  readonly after = new Words();
  readonly pairedAs = KEPT;
  readonly partners = new Map<number, number>();
  /** Where the words of `after` come from. */
  readonly pieces: Piece[] = [];

  /** For two states of one run, which differ in the slots `changed`. If `isKnown`, the new text has its origins already. */
  gatherSlots(previous: RunState, next: RunState, changed: number[], isKnown: boolean): void {
    const { weave } = next.words;
    this.start();
    let done = 0;
    for (const slot of [...changed, weave.slots]) {
      if (slot > done) this.keep(previous, next, done, slot, isKnown);
      if (slot === weave.slots) break;
      if (weave.holds(slot, next.state)) this.add(next, slot, 0, next.words.origins.sizeOf(slot));
      else pushSlot(this.before, previous, slot);
      done = slot + 1;
    }
    this.pushEdges();
  }

  /** For texts of different runs, which have no slot in common. */
  gatherTexts(previous: RunState | null, next: RunState): void {
    this.start();
    if (previous) pushText(this.before, previous);
    for (const slot of next.words.slotsOf(next.state)) this.add(next, slot, 0, next.words.origins.sizeOf(slot));
    this.pushEdges();
  }

  private start(): void {
    this.before.length = this.after.length = 0;
    this.partners.clear();
    this.pieces.length = 0;
    this.pushEdges();
  }

  private pushEdges(): void {
    for (let i = 0; i < CONTEXT; i++) {
      this.partners.set(this.after.length, this.before.length);
      this.before.pushEdge();
      this.after.pushEdge();
    }
  }

  private add(next: RunState, slot: number, from: number, to: number): void {
    this.pieces.push({ slot, from, to, at: this.after.length });
    pushSlot(this.after, next, slot, from, to);
  }

  /** Of the unchanged text in the slots `[first, end)`, takes the words at both ends. */
  private keep(previous: RunState, next: RunState, first: number, end: number, isKnown: boolean): void {
    const { before, after } = this;
    const { weave, origins } = next.words;
    const heldFrom = (slot: number, step: number, wanted: number): { slots: number[]; size: number } => {
      const found = { slots: [] as number[], size: 0 };
      for (; slot >= first && slot < end && found.size < wanted; slot += step) {
        if (!weave.holds(slot, next.state)) continue;
        found.slots.push(slot);
        found.size += origins.sizeOf(slot);
      }
      return found;
    };
    /** `from` and `to` count through the words of all these slots. */
    const take = (slots: number[], from: number, to: number): void => {
      const at = after.length;
      let passed = 0;
      for (const slot of slots) {
        const [start, stop] = [Math.max(0, from - passed), Math.min(origins.sizeOf(slot), to - passed)];
        pushSlot(before, previous, slot, start, stop);
        this.add(next, slot, start, stop);
        passed += origins.sizeOf(slot);
      }
      if (!isKnown) after.origins.fill(UNKNOWN, at, after.length);
    };
    const head = heldFrom(first, 1, 2 * AROUND + 1);
    if (head.size <= 2 * AROUND) return take(head.slots, 0, head.size);
    take(head.slots, 0, AROUND);
    const [at, from] = [after.length, before.length];
    before.pushOmission();
    after.pushOmission();
    const tail = heldFrom(end - 1, -1, AROUND);
    take(tail.slots.reverse(), tail.size - AROUND, tail.size);
    for (let i = -CONTEXT; i <= CONTEXT; i++) {
      if (!isKnown) after.origins[at + i] = before.origins[from + i];
      after.settled[at + i] = before.settled[from + i] = KEPT;
    }
    this.partners.set(at - CONTEXT, from - CONTEXT).set(at + CONTEXT, from + CONTEXT);
  }
}
