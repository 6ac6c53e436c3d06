import { ByteWriter, type Weave } from '@vedic/common';
import type { Segment } from './segment.js';

/** Appends `[start, end)` of the bytes in another spelling. */
export type Respell = (bytes: Buffer, start: number, end: number, out: ByteWriter) => void;

/** The text of a run, unpacked once, for whoever wants all of its states. */
export class RunTexts {
  private readonly weave: Weave;
  /** The fragments, and after them the state that was asked for last. */
  private readonly bytes: ByteWriter;
  /** Where each fragment starts: in `bytes`, and as it is stored. */
  private readonly starts: Int32Array;
  private readonly storedStarts: Int32Array;

  constructor({ texts }: Segment, run: number, respell?: Respell) {
    this.weave = texts.weave(run);
    const { record, textStart, starts } = texts.runText(run, this.weave);
    const text = record.read(textStart);
    this.bytes = new ByteWriter(2 * text.length);
    this.storedStarts = starts;
    this.starts = respell ? new Int32Array(starts.length) : starts;
    if (!respell) this.bytes.raw(text);
    for (let fragment = 0; respell && fragment < this.weave.fragments; fragment++) {
      respell(text, starts[fragment], starts[fragment + 1], this.bytes);
      this.starts[fragment + 1] = this.bytes.length;
    }
  }

  /** All of them, end to end. */
  get fragments(): Buffer {
    return this.bytes.bytes.subarray(0, this.starts[this.weave.fragments]);
  }

  /** The bytes of each state's text as it is stored. */
  storedSizes(states: number): Float64Array {
    const { weave, storedStarts } = this;
    // A slot is in long stretches of states, so only where one starts or ends is noted, and then summed up.
    const sizes = new Float64Array(32 * weave.words);
    for (let slot = 0; slot < weave.slots; slot++) {
      const size = storedStarts[weave.fragmentOf[slot] + 1] - storedStarts[weave.fragmentOf[slot]];
      for (let word = 0, carry = 0; word < weave.words; word++) {
        const present = weave.presence[slot * weave.words + word];
        for (let flips = present ^ ((present << 1) | carry); flips !== 0; flips &= flips - 1) {
          const lowest = flips & -flips;
          sizes[32 * word + 31 - Math.clz32(lowest)] += present & lowest ? size : -size;
        }
        carry = present >>> 31;
      }
    }
    for (let state = 1; state < states; state++) sizes[state] += sizes[state - 1];
    return sizes;
  }

  /** Valid until the next is asked for. */
  ofState(state: number): Buffer {
    const { weave, starts, bytes } = this;
    const textStart = (bytes.length = starts[weave.fragments]);
    let [from, to] = [0, 0];
    for (let slot = 0; slot < weave.slots; slot++) {
      if (!weave.holds(slot, state)) continue;
      const fragment = weave.fragmentOf[slot];
      if (starts[fragment] !== to) {
        this.append(from, to);
        from = starts[fragment];
      }
      to = starts[fragment + 1];
    }
    this.append(from, to);
    return bytes.bytes.subarray(textStart, bytes.length);
  }

  private append(from: number, to: number): void {
    const { bytes } = this;
    bytes.reserve(to - from);
    bytes.bytes.copyWithin(bytes.length, from, to);
    bytes.length += to - from;
  }
}
