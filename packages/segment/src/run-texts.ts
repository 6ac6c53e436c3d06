import { ByteWriter, type Weave } from '@vedic/common';
import type { Segment } from './segment.js';

/** Appends `[start, end)` of the bytes in another spelling. */
export type Respell = (bytes: Buffer, start: number, end: number, out: ByteWriter) => void;

/** The text of a run, unpacked once, for whoever wants all of its states. */
export class RunTexts {
  private readonly weave: Weave;
  /** The fragments, and after them the state that was asked for last. */
  private readonly bytes: ByteWriter;
  /** Where each fragment starts in `bytes`. */
  private readonly starts: Int32Array;

  constructor({ texts }: Segment, run: number, respell: Respell) {
    const { weave, text, starts } = texts.fragments(run);
    this.weave = weave;
    this.bytes = new ByteWriter(2 * text.length);
    this.starts = new Int32Array(starts.length);
    for (let fragment = 0; fragment < this.weave.fragments; fragment++) {
      respell(text, starts[fragment], starts[fragment + 1], this.bytes);
      this.starts[fragment + 1] = this.bytes.length;
    }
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
