// A term's list is a row of byte-aligned chunks. A list of several chunks has a skip row for each.
//
//   chunk    = runs, [impacts], marks, frequencies..., marks, positions...
//   runs     = increasing(runs); with a skip row, all but the last, which the row gives,
//              and from format 2 on, unless that leaves none, as 0 increasing(runs) | 1 eliasFano(runs)
//   impacts  = u8(lowest), u4(width), (impact - lowest)...        only in lists longer than SHORT_LIST
//   marks    = gamma(count), then gamma(payloads - 1) expGolomb(bits - spacing) since the mark before;
//              nothing in a chunk of one posting
//
// The two payloads of each posting delimit themselves, so a mark every so many bits is enough to reach any of them:
//
//   frequencies = the hierarchical vector of (tf in a state - tf in its parent), in Huffman codes
//   positions   = gamma(count - 1), increasing(stream positions)
import { FREQUENCY_MARK_SHIFT, POSITION_MARK_SHIFT } from '../src/format/constants';
import { BitWriter } from './bits';
import { eliasFanoBits, writeEliasFano } from './elias-fano';
import { IntList, Ints } from './lists';

export function writePositions(out: BitWriter, positions: Ints, from: i32, to: i32, streamTokens: i32): void {
  out.gamma(to - from - 1);
  out.increasing(positions, from, to, 0, streamTokens - 1);
}

/** The same bits, for a list of one. */
export function writeOnlyPosition(out: BitWriter, position: i32, streamTokens: i32): void {
  out.write(1, 1);
  out.bounded(position, streamTokens);
}

const WORST_IMPACT = 255;
const SPEED_BITS_PER_RUN = 0.5;
/** By how much impacts may be lowered on average, to take fewer bits. */
const LOST_STEPS_PER_IMPACT = 1.5;

/** One kind of payload for each posting of a chunk. */
@unmanaged
export class PayloadWriter {
  bits: BitWriter = new BitWriter();
  private ends: IntList = new IntList();
  private marks: IntList = new IntList();

  constructor(private markShift: i32) {}

  @inline
  endPayload(): void {
    this.ends.push(this.bits.bitLength);
  }

  /** Writes the marks and then the payloads, and starts afresh. */
  finish(out: BitWriter): void {
    if (this.ends.length > 1) this.writeMarks(out);
    out.copy(this.bits.bytes.data, this.bits.bitLength);
    this.bits.clear();
    this.ends.length = 0;
  }

  private writeMarks(out: BitWriter): void {
    const marks = this.marks;
    const spacing = 1 << this.markShift;
    marks.length = 0;
    for (let posting = 1, markedPosting = 0, markedBit = 0; posting < this.ends.length; posting++) {
      const start = this.ends.items[posting - 1];
      if (start - markedBit < spacing) continue;
      marks.push(posting - markedPosting - 1);
      marks.push(start - markedBit - spacing);
      markedPosting = posting;
      markedBit = start;
    }
    out.gamma(marks.length >> 1);
    for (let i = 0; i < marks.length; i += 2) {
      out.gamma(marks.items[i]);
      out.expGolomb(marks.items[i + 1], this.markShift - 1);
    }
  }
}

@unmanaged
export class ChunkWriter {
  frequencies: PayloadWriter = new PayloadWriter(FREQUENCY_MARK_SHIFT);
  positions: PayloadWriter = new PayloadWriter(POSITION_MARK_SHIFT);
  runs: IntList = new IntList();
  bestImpact: i32 = WORST_IMPACT;
  private impacts: IntList = new IntList();

  /** Ends a posting whose payloads were just written to `frequencies` and `positions`. */
  @inline
  add(run: i32, impact: i32): void {
    assert(this.runs.length === 0 || run > this.runs.items[this.runs.length - 1]);
    this.runs.push(run);
    this.impacts.push(impact);
    this.frequencies.endPayload();
    this.positions.endPayload();
    this.bestImpact = min(this.bestImpact, impact);
  }

  /** Writes the chunk and empties this writer. Returns how many of its bits serve the positions. */
  finish(out: BitWriter, low: i32, high: i32, endsAtHigh: bool, hasImpacts: bool): i32 {
    if (endsAtHigh) this.writeRunsOfLongList(out, this.runs.length - 1, low, high - 1);
    else out.increasing(this.runs.items, 0, this.runs.length, low, high);
    if (hasImpacts) this.writeImpacts(out);
    this.frequencies.finish(out);
    const positionsStart = out.bitLength;
    this.positions.finish(out);
    this.runs.length = this.impacts.length = 0;
    this.bestImpact = WORST_IMPACT;
    return out.bitLength - positionsStart;
  }

  /** Prefers Elias-Fano, which reads faster, unless it is much larger. `out` must be empty, since it may be cleared. */
  private writeRunsOfLongList(out: BitWriter, count: i32, low: i32, high: i32): void {
    if (count === 0) return;
    out.write(0, 1);
    out.increasing(this.runs.items, 0, count, low, high);
    if (eliasFanoBits(count, low, high) > out.bitLength + count * SPEED_BITS_PER_RUN) return;
    out.clear();
    out.write(1, 1);
    writeEliasFano(out, this.runs.items, count, low, high);
  }

  /** Lowers the highest impacts if that saves a bit a posting. A lower impact is a looser bound, so it is safe. */
  private writeImpacts(out: BitWriter): void {
    const impacts = this.impacts.items;
    const count = this.impacts.length;
    const best = this.bestImpact;
    let spread = 0;
    for (let i = 0; i < count; i++) spread |= impacts[i] - best;
    let width = 32 - clz(spread);
    while (width > 0 && this.stepsAbove(best + (1 << (width - 1)) - 1) <= count * LOST_STEPS_PER_IMPACT) width--;
    out.write(best, 8);
    out.write(width, 4);
    for (let i = 0; i < count; i++) out.write(min(impacts[i] - best, (1 << width) - 1), width);
  }

  private stepsAbove(limit: i32): i32 {
    const impacts = this.impacts.items;
    let steps = 0;
    for (let i = 0, count = this.impacts.length; i < count; i++) steps += max(0, impacts[i] - limit);
    return steps;
  }
}
