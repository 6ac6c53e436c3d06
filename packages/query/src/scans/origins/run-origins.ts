import { damaged, type Weave } from '@vedic/common';
import { UNKNOWN } from './words.js';

/**
 * The origins in all the states of a run. A slot's words get theirs when a version first has the slot, and nearly always
 * keep them in every state that holds it. So a state costs only its new slots, and a revert restores each origin exactly.
 */
export class RunOrigins {
  /** By slot: where its words start in `usual`, with one more for the end. */
  private readonly places: Int32Array;
  private readonly usual: Int32Array;
  /**
   * By state: the slots that have other origins there. A sentence that is put in before one with the same first word may
   * take over the slot in which that word stands. States share a map until one of them adds to it.
   */
  private readonly exceptions: ReadonlyMap<number, Int32Array>[] = [];

  constructor({ slots, fragmentOf, starts }: Weave) {
    const places = (this.places = new Int32Array(slots + 1));
    for (let slot = 0; slot < slots; slot++)
      places[slot + 1] = places[slot] + starts[fragmentOf[slot] + 1] - starts[fragmentOf[slot]];
    this.usual = new Int32Array(places[slots]).fill(UNKNOWN);
  }

  get bytes(): number {
    return this.places.byteLength + this.usual.byteLength;
  }

  has(state: number): boolean {
    return this.exceptions[state] !== undefined;
  }

  /** Starts a state, as a change to one that has been traced or to none. */
  begin(state: number, previous: number | null): void {
    this.exceptions[state] = previous === null ? new Map() : this.exceptions[previous];
  }

  sizeOf(slot: number): number {
    return this.places[slot + 1] - this.places[slot];
  }

  /** Copies the origins of a slot's words `[from, to)`. */
  copy(state: number, slot: number, from: number, to: number, target: Int32Array, at: number): void {
    const exception = this.exceptions[state].get(slot);
    const source = exception ?? this.usual;
    const place = exception ? 0 : this.places[slot];
    for (let i = from; i < to; i++) target[at++] = source[place + i];
  }

  set(state: number, slot: number, word: number, origin: number): void {
    const place = this.places[slot];
    if (this.usual[place + word] === UNKNOWN) this.usual[place + word] = origin;
    const exception = this.exceptions[state].get(slot);
    if ((exception?.[word] ?? this.usual[place + word]) === origin) return;
    const origins = (exception ?? this.usual.subarray(place, this.places[slot + 1])).with(word, origin);
    this.exceptions[state] = new Map(this.exceptions[state]).set(slot, origins);
  }

  /** By token of a state that has so many. */
  ofState(weave: Weave, state: number, tokens: number): Int32Array {
    const found = new Int32Array(tokens);
    let length = 0;
    for (let slot = 0; slot < weave.slots; slot++) {
      if (!weave.holds(slot, state)) continue;
      this.copy(state, slot, 0, this.sizeOf(slot), found, length);
      length += this.sizeOf(slot);
    }
    if (length !== tokens) throw damaged('a version has another length than its fragments');
    return found;
  }
}
