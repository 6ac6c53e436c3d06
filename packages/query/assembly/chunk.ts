// Reads the chunks of ../../common/assembly/chunk.ts, which gives the grammar.
import { BitReader, check } from '../../common/assembly/bit-reader';
import { allocateInts, ByteList, IntList, Ints } from '../../common/assembly/lists';
import { VectorReader } from '../../common/assembly/vector-reader';
import { END, FREQUENCY_MARK_SHIFT, MAX_RUN_VERSIONS, POSITION_MARK_SHIFT } from '../../common/src/format/constants';
import { huffman, postings, readBytes } from './pages';
import { shapeOf } from './runs';

/** No field takes more bytes for each posting, position or state that it covers. */
const MAX_BYTES_EACH = 16;
const LEAST_READ = 512;

const vectors = new VectorReader();
const discardedFrequencies = allocateInts(MAX_RUN_VERSIONS);
const discardedPositions = new IntList();

export function openVectors(blockWidth: i32): void {
  check(huffman.size < 1 << 24);
  const table = heap.alloc((huffman.size as usize) + 32);
  readBytes(huffman, 0, huffman.size as i32, table);
  vectors.open(table, huffman.size as i32, blockWidth);
  heap.free(table);
}

/** The way to one kind of payload. */
@unmanaged
class Payloads {
  isOpen: bool = false;
  /** By posting: the bit at which its payload starts, counted from the first; 0 for any other while that is not known. */
  private starts: IntList = new IntList();
  private base: i32 = 0;

  /** Reads the marks, at which `input` must stand. */
  open(input: BitReader, count: i32, markShift: i32): void {
    const starts = this.starts.ensure(count + 1).fill(0, count + 1);
    for (let left = count > 1 ? input.gamma() : 0, posting = 0, bits = 0; left > 0; left--) {
      posting += input.gamma() + 1;
      bits += input.expGolomb(markShift - 1) + (1 << markShift);
      check(posting > 0 && posting < count && bits >>> 30 === 0);
      starts[posting] = bits;
    }
    this.base = input.at;
    this.isOpen = true;
  }

  /** Moves `input` to the nearest known payload at or before a posting's, and returns whose it is. */
  @inline
  approach(input: BitReader, posting: i32): i32 {
    const starts = this.starts.items;
    while (posting > 0 && starts[posting] === 0) posting--;
    input.at = this.base + starts[posting];
    return posting;
  }

  /** Notes that `input` has just read this posting's payload, and so stands at the next. */
  @inline
  passed(input: BitReader, posting: i32): void {
    const starts = this.starts.items;
    starts[posting + 1] = input.at - this.base;
  }
}

/** Copies a chunk in only as far as it is read, since most of it is positions that a word query never needs. */
@unmanaged
export class Chunk {
  /** Four of END follow them. */
  runs: IntList = new IntList();
  private input: BitReader = new BitReader();
  private bytes: ByteList = new ByteList();
  private start: u64 = 0;
  private size: i32 = 0;
  private lowestImpact: i32 = 0;
  private impactWidth: i32 = 0;
  private impactsAt: i32 = 0;
  private frequencies: Payloads = new Payloads();
  private positions: Payloads = new Payloads();

  load(start: u64, end: u64, count: i32, low: i32, high: i32, endsAtHigh: bool, hasImpacts: bool): void {
    check(start <= end && end <= postings.size && end - start < 1 << 27 && low >= 0 && high - low >= count - 1);
    const input = this.input;
    const known = endsAtHigh as i32;
    const runs = this.runs.ensure(count);
    this.runs.length = count;
    this.start = start;
    this.size = (end - start) as i32;
    this.bytes.length = input.at = 0;
    this.need(count);
    input.increasing(runs, 0, count - known, low, high - known);
    if (endsAtHigh) runs[count - 1] = high;
    v128.store(runs.address(count), i32x4.splat(END));
    this.lowestImpact = hasImpacts ? input.read(8) : 0;
    this.impactWidth = hasImpacts ? input.read(4) : 0;
    this.impactsAt = input.at;
    this.frequencies.isOpen = this.positions.isOpen = false;
  }

  @inline
  impactAt(index: i32): i32 {
    this.input.at = this.impactsAt + index * this.impactWidth;
    return (this.lowestImpact + this.input.read(this.impactWidth)) & 255;
  }

  /** Writes how a posting's frequency in each state differs from that in its parent. `out` must hold zeros. */
  readChanges(index: i32, out: Ints): void {
    this.reachFrequencies(index);
    this.readVector(index, out);
  }

  readPositions(index: i32, out: IntList): void {
    const input = this.input;
    const positions = this.positions;
    if (!positions.isOpen) {
      this.reachFrequencies(this.runs.length);
      this.need(this.runs.length);
      positions.open(input, this.runs.length, POSITION_MARK_SHIFT);
    }
    for (let posting = positions.approach(input, index); posting <= index; posting++) {
      const list = posting === index ? out : discardedPositions;
      const streamTokens = shapeOf(this.runs.items[posting])[2];
      this.need(1);
      const count = input.gamma() + 1;
      check(count > 0 && count <= streamTokens);
      this.need((count >> 2) + 1);
      input.increasing(list.ensure(count), 0, count, 0, streamTokens - 1);
      list.length = count;
      positions.passed(input, posting);
    }
  }

  private reachFrequencies(index: i32): void {
    const input = this.input;
    if (!this.frequencies.isOpen) {
      input.at = this.impactsAt + this.runs.length * this.impactWidth;
      this.need(this.runs.length);
      this.frequencies.open(input, this.runs.length, FREQUENCY_MARK_SHIFT);
    }
    for (let posting = this.frequencies.approach(input, index); posting < index; posting++)
      this.readVector(posting, discardedFrequencies);
  }

  @inline
  private readVector(posting: i32, out: Ints): void {
    const states = shapeOf(this.runs.items[posting])[1];
    check(states > 0);
    this.need(states);
    vectors.read(this.input, states, out);
    this.frequencies.passed(this.input, posting);
  }

  /** Makes sure of the bytes for so many items from where `input` stands. */
  @inline
  private need(items: i32): void {
    const wanted = (this.input.at >>> 3) + MAX_BYTES_EACH * (items + 1);
    if (wanted > this.bytes.length && this.bytes.length < this.size) this.copyUpTo(wanted);
  }

  private copyUpTo(wanted: i32): void {
    const bytes = this.bytes;
    const size = min(this.size, wanted + LEAST_READ) - bytes.length;
    readBytes(postings, this.start + bytes.length, size, bytes.reserve(size));
    bytes.length += size;
    this.input.bytes = bytes.data;
  }
}
