/** A weave that the query kernel has decoded. ../../assembly/weave.ts describes weaves, and weave-reader.ts these lists. */
export class Weave {
  constructor(
    readonly slots: number,
    readonly fragments: number,
    readonly words: number,
    readonly fragmentOf: Int32Array,
    readonly nextUse: Int32Array,
    readonly firstUse: Int32Array,
    readonly starts: Int32Array,
    readonly presence: Int32Array,
  ) {}

  holds(slot: number, state: number): boolean {
    return (this.presence[slot * this.words + (state >> 5)] & (1 << state)) !== 0;
  }
}
