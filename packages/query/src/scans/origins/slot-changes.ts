import type { Weave } from '@vedic/common';

/** Tells which slots two states of a run differ in, at a cost that follows the changes between them. */
export class SlotChanges {
  /** By state: the slots that it or the state numbered before it holds, but not both. */
  private readonly steps: number[][];

  constructor(
    private readonly weave: Weave,
    states: number,
  ) {
    const { slots, words, presence } = weave;
    this.steps = Array.from({ length: states }, () => []);
    for (let slot = 0; slot < slots; slot++) {
      for (let word = 0, carry = 0; word < words; word++) {
        const held = presence[slot * words + word];
        for (let flips = held ^ ((held << 1) | carry); flips !== 0; flips &= flips - 1)
          this.steps[32 * word + 31 - Math.clz32(flips & -flips)]?.push(slot);
        carry = held >>> 31;
      }
    }
  }

  get bytes(): number {
    return this.steps.reduce((sum, { length }) => sum + 200 + 12 * length, 0);
  }

  /** In the order of the weave. */
  between(one: number, other: number): number[] {
    const { weave, steps } = this;
    const [low, high] = [Math.min(one, other), Math.max(one, other)];
    if (high === low + 1) return steps[high];
    const differing = new Set<number>();
    for (let state = low + 1; state <= high; state++)
      for (const slot of steps[state]) if (weave.holds(slot, low) !== weave.holds(slot, high)) differing.add(slot);
    return [...differing].sort((a, b) => a - b);
  }
}
