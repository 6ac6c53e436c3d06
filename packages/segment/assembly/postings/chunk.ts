// Reads the chunks of ../../../common/assembly/chunk.ts, which gives the grammar.
import { BitReader } from '../../../common/assembly/bit-reader';
import { check } from '../../../common/assembly/damage';
import { readEliasFano } from '../../../common/assembly/elias-fano';
import { IMPACTS } from '../../../common/assembly/impact';
import { ByteList, IntList, Ints } from '../../../common/assembly/lists';
import { END, FREQUENCY_MARK_SHIFT, POSITION_MARK_SHIFT } from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Lists } from './lists';

/** No field takes more bytes for each posting, state or four positions that it covers. */
const MAX_BYTES_EACH = 16;
const LEAST_READ = 512;
const MAX_CHUNK_BYTES: u64 = 1 << 27;

/** Locates the frequencies, or the positions, of each posting in a chunk. */
@unmanaged
class Payloads {
  isOpen: bool = false;
  private base: i32 = 0;

  /** `starts` has each posting's bit offset from the first payload, or 0 while that is not known. */
  constructor(private starts: IntList) {}

  /** Reads the marks, at which `input` must stand. */
  open(input: BitReader, count: i32, markShift: i32): void {
    const starts = this.starts.ensure(count + 1).zero(count + 1);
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
  seekNear(input: BitReader, posting: i32): i32 {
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
  /** The chunk's runs, followed by eight END markers that stop any scan. */
  runs: IntList;
  private input: BitReader;
  private bytes: ByteList;
  private frequencies: Payloads;
  private positions: Payloads;
  private start: u64 = 0;
  private size: i32 = 0;
  private lowestImpact: i32 = 0;
  private impactWidth: i32 = 0;
  private impactsAt: i32 = 0;
  /** Empty until they are asked for. */
  private impactList: IntList;

  constructor(
    arena: Arena,
    private lists: Lists,
  ) {
    this.runs = arena.intList();
    this.impactList = arena.intList();
    this.input = arena.own(new BitReader());
    this.bytes = arena.byteList();
    this.frequencies = arena.own(new Payloads(arena.intList()));
    this.positions = arena.own(new Payloads(arena.intList()));
  }

  /** The chunk lies at `[start, end)`, and has `count` runs within `[low, high]`. */
  load(start: u64, end: u64, count: i32, low: i32, high: i32, endsAtHigh: bool, hasImpacts: bool): void {
    check(start < end && end - start < MAX_CHUNK_BYTES && high - low >= count - 1);
    const input = this.input;
    const known = endsAtHigh as i32;
    const runs = this.runs.ensure(count);
    this.runs.length = count;
    this.start = start;
    this.size = (end - start) as i32;
    this.bytes.length = this.impactList.length = input.at = 0;
    this.need(count);
    const isEliasFano = endsAtHigh && count > 1 && this.lists.choosesRunCodes && input.read(1) === 1;
    if (isEliasFano) readEliasFano(input, runs, count - 1, low, high - 1);
    else input.increasing(runs, 0, count - known, low, high - known);
    if (endsAtHigh) runs[count - 1] = high;
    v128.store(runs.address(count), i32x4.splat(END));
    v128.store(runs.address(count + 4), i32x4.splat(END));
    this.lowestImpact = hasImpacts ? input.read(8) : 0;
    this.impactWidth = hasImpacts ? input.read(4) : 0;
    this.impactsAt = input.at;
    this.frequencies.isOpen = this.positions.isOpen = false;
  }

  /** By posting. */
  @inline
  get impacts(): Ints {
    if (this.impactList.length === 0) this.readImpacts();
    return this.impactList.items;
  }

  /** Writes how a posting's frequency in each state differs from that in its parent. `out` must hold zeros. */
  readChanges(index: i32, out: Ints): void {
    this.reachFrequencies(index);
    this.lists.vectors.read(this.input, this.lists.sizes[index], out);
    this.frequencies.passed(this.input, index);
  }

  readPositions(index: i32, out: IntList): void {
    const input = this.input;
    const positions = this.positions;
    if (!positions.isOpen) {
      this.reachFrequencies(this.runs.length);
      this.need(this.runs.length);
      positions.open(input, this.runs.length, POSITION_MARK_SHIFT);
    }
    const first = positions.seekNear(input, index);
    const sizes = this.lists.sizes;
    for (let posting = first; posting <= index; posting++)
      sizes[posting] = this.lists.runs.streamTokens(this.runs.items[posting]);
    for (let posting = first; posting <= index; posting++) {
      const list = posting === index ? out : this.lists.discardedPositions;
      this.need(1);
      const count = input.gamma() + 1;
      check(count > 0 && count <= sizes[posting]);
      this.need((count >> 2) + 1);
      input.increasing(list.ensure(count), 0, count, 0, sizes[posting] - 1);
      list.length = count;
      positions.passed(input, posting);
    }
  }

  private readImpacts(): void {
    const input = this.input;
    const count = (this.impactList.length = this.runs.length);
    const impacts = this.impactList.ensure(count);
    const width = this.impactWidth;
    const lowest = i32x4.splat(this.lowestImpact);
    for (let i = 0, at = this.impactsAt; i < count; i += 4, at += 4 * width) {
      const four = i32x4.add(lowest, input.fieldsAt(at, width));
      v128.store(impacts.address(i), v128.and(four, i32x4.splat(IMPACTS - 1)));
    }
  }

  /** Moves to a posting's vector, and leaves its length in `sizes`. */
  private reachFrequencies(index: i32): void {
    const input = this.input;
    if (!this.frequencies.isOpen) {
      input.at = this.impactsAt + this.runs.length * this.impactWidth;
      this.need(this.runs.length);
      this.frequencies.open(input, this.runs.length, FREQUENCY_MARK_SHIFT);
    }
    const first = this.frequencies.seekNear(input, index);
    const vectors = this.lists.vectors;
    const sizes = this.lists.sizes;
    let states = 0;
    for (let posting = first, stop = min(index + 1, this.runs.length); posting < stop; posting++) {
      const own = this.lists.runs.states(this.runs.items[posting]);
      check(own > 0);
      sizes[posting] = own;
      states += own;
    }
    this.need(states);
    for (let posting = first; posting < index; posting++) {
      vectors.skip(input, sizes[posting]);
      this.frequencies.passed(input, posting);
    }
  }

  /** Copies in enough of the chunk to read this many items from the current position. */
  @inline
  private need(items: i32): void {
    const wanted = (this.input.at >>> 3) + MAX_BYTES_EACH * (items + 1);
    if (wanted > this.bytes.length && this.bytes.length < this.size) this.copyUpTo(wanted);
  }

  private copyUpTo(wanted: i32): void {
    const bytes = this.bytes;
    const size = min(this.size, wanted + LEAST_READ) - bytes.length;
    this.lists.postings.copy(this.start + bytes.length, size, bytes.reserve(size));
    bytes.length += size;
    this.input.use(bytes);
  }
}
