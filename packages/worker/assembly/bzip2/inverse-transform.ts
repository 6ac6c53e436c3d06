// Inverts the Burrows-Wheeler transform. Each row of the sorted block gives one byte of the text and the row of the byte
// before. Following that one chain would wait on one cache miss after another. So rows at even distances are marked,
// many chains are followed in lockstep, each from one mark to the next that it meets, and the pieces are then joined.
import { check } from '../../../common/assembly/damage';
import { allocateInts, Ints } from '../../../common/assembly/lists';
import { MAX_BLOCK_BYTES } from './limits';

const CHAINS = 32;
/** Chains that one turn of the loop moves. They are written out, since an offset is free only as a constant. */
const UNROLLED = 8;
const MARK_SHIFT = 10;
const MAX_MARKS = (MAX_BLOCK_BYTES >> MARK_SHIFT) + 1;
/** Each chain fills a strip of this size, backwards, and then gets another. No power of two, so they spread in the cache. */
const STRIP_BYTES = 1088;
const MAX_STRIPS = MAX_BLOCK_BYTES / STRIP_BYTES + CHAINS + UNROLLED;
/** An entry is its byte, and above that the offset of the next entry. A marked row's is `~mark` instead. */
const ROW_SHIFT = 10;
/** An entry that leads to itself, where a chain waits once no mark is left to start from. */
const IDLE_ROW = MAX_BLOCK_BYTES + 32;
const IDLE = IDLE_ROW << ROW_SHIFT;

@unmanaged
export class InverseTransform {
  /** The first `rows` bytes are the result. Vectors may be read past them. */
  text: usize = heap.alloc(MAX_BLOCK_BYTES + 32);
  private table: Ints = allocateInts(IDLE_ROW + 1);
  private firstRows: Ints = allocateInts(256);
  private strips: usize = heap.alloc(MAX_STRIPS * STRIP_BYTES);
  /** By mark: the entry that it replaced. */
  private marked: Ints = allocateInts(MAX_MARKS);
  private marks: i32 = 0;
  private started: i32 = 0;
  /** By chain. */
  private entries: Ints = allocateInts(CHAINS);
  private pieces: Ints = allocateInts(CHAINS);
  /** By piece: its bytes in the strips, and the piece that comes before it in the text. Piece n starts at mark n. */
  private starts: Ints = allocateInts(MAX_MARKS + MAX_STRIPS);
  private ends: Ints = allocateInts(MAX_MARKS + MAX_STRIPS);
  private earlier: Ints = allocateInts(MAX_MARKS + MAX_STRIPS);

  /** `runs` are those of MoveToFront, and `origin` is the row of the whole text. */
  invert(runs: Ints, runCount: i32, rows: i32, origin: i32): void {
    check(origin < rows);
    this.findFirstRows(runs, runCount);
    this.fillTable(runs, runCount);
    this.mark(origin & ((1 << MARK_SHIFT) - 1), rows);
    this.followChains();
    this.join(origin >> MARK_SHIFT, rows);
  }

  /** For each byte, the entry of its first occurrence. */
  private findFirstRows(runs: Ints, runCount: i32): void {
    const counts = this.firstRows.zero(256);
    for (let run = 0; run < runCount; run++) counts[runs[run] & 255] += (runs[run + 1] >> 8) - (runs[run] >> 8);
    for (let byte = 0, row = 0; byte < 256; byte++) {
      const count = counts[byte];
      counts[byte] = (row << ROW_SHIFT) | byte;
      row += count;
    }
  }

  /** The rows of a run lead to consecutive rows. Each writes past its end, which the next overwrites. */
  private fillTable(runs: Ints, runCount: i32): void {
    const table = this.table;
    const nextEntries = this.firstRows;
    const four = i32x4.splat(4 << ROW_SHIFT);
    const steps = i32x4(0, 1 << ROW_SHIFT, 2 << ROW_SHIFT, 3 << ROW_SHIFT);
    for (let run = 0; run < runCount; run++) {
      const byte = runs[run] & 255;
      const row = runs[run] >> 8;
      const end = runs[run + 1] >> 8;
      const entry = nextEntries[byte];
      nextEntries[byte] = entry + ((end - row) << ROW_SHIFT);
      let entries = i32x4.add(i32x4.splat(entry), steps);
      let at = table.address(row);
      do {
        v128.store(at, entries);
        v128.store(at, (entries = i32x4.add(entries, four)), 16);
        v128.store(at, (entries = i32x4.add(entries, four)), 32);
        v128.store(at, (entries = i32x4.add(entries, four)), 48);
        entries = i32x4.add(entries, four);
      } while ((at += 64) < table.address(end));
    }
    table[IDLE_ROW] = IDLE;
  }

  private mark(firstRow: i32, rows: i32): void {
    let marks = 0;
    for (let row = firstRow; row < rows; row += 1 << MARK_SHIFT, marks++) {
      this.marked[marks] = this.table[row];
      this.table[row] = ~marks;
    }
    this.marks = marks;
    this.started = 0;
  }

  /** The table is a permutation whatever the input was, so every chain meets a mark and no row is passed twice. */
  private followChains(): void {
    let chains = min(CHAINS, this.marks);
    for (let chain = 0; chain < chains; chain++)
      this.entries[chain] = this.startPiece(chain, (chain + 1) * STRIP_BYTES);
    for (let strips = 0, pieces = this.marks; chains > 0;) {
      this.fillStrips(strips, chains);
      const nextStrips = strips + chains * STRIP_BYTES;
      let busy = 0;
      for (let chain = 0; chain < chains; chain++) {
        if (this.entries[chain] === IDLE) continue;
        this.endPiece(chain, strips + chain * STRIP_BYTES, pieces);
        this.entries[busy] = this.entries[chain];
        this.pieces[busy] = pieces;
        this.ends[pieces++] = nextStrips + ++busy * STRIP_BYTES;
      }
      chains = busy;
      strips = nextStrips;
    }
  }

  private fillStrips(first: i32, chains: i32): void {
    for (let chain = chains; chain % UNROLLED !== 0; chain++) this.entries[chain] = IDLE;
    const table = this.table.address(0);
    const entries = this.entries.address(0);
    const end = this.entries.address(chains);
    const strips = this.strips + first;
    for (let column = strips + STRIP_BYTES - 1; column >= strips; column--) {
      for (let at = entries, out = column; at < end; at += 4 * UNROLLED, out += STRIP_BYTES * UNROLLED) {
        let entry: i32;
        let all = 0;
        store<u8>(out, (entry = load<i32>(at, 0)), 0 * STRIP_BYTES);
        store<i32>(at, (entry = load<i32>(table + (entry >>> 8))), 0);
        all |= entry;
        store<u8>(out, (entry = load<i32>(at, 4)), 1 * STRIP_BYTES);
        store<i32>(at, (entry = load<i32>(table + (entry >>> 8))), 4);
        all |= entry;
        store<u8>(out, (entry = load<i32>(at, 8)), 2 * STRIP_BYTES);
        store<i32>(at, (entry = load<i32>(table + (entry >>> 8))), 8);
        all |= entry;
        store<u8>(out, (entry = load<i32>(at, 12)), 3 * STRIP_BYTES);
        store<i32>(at, (entry = load<i32>(table + (entry >>> 8))), 12);
        all |= entry;
        store<u8>(out, (entry = load<i32>(at, 16)), 4 * STRIP_BYTES);
        store<i32>(at, (entry = load<i32>(table + (entry >>> 8))), 16);
        all |= entry;
        store<u8>(out, (entry = load<i32>(at, 20)), 5 * STRIP_BYTES);
        store<i32>(at, (entry = load<i32>(table + (entry >>> 8))), 20);
        all |= entry;
        store<u8>(out, (entry = load<i32>(at, 24)), 6 * STRIP_BYTES);
        store<i32>(at, (entry = load<i32>(table + (entry >>> 8))), 24);
        all |= entry;
        store<u8>(out, (entry = load<i32>(at, 28)), 7 * STRIP_BYTES);
        store<i32>(at, (entry = load<i32>(table + (entry >>> 8))), 28);
        all |= entry;
        if (all < 0) this.passMarks(((at - entries) >> 2) as i32, (out - this.strips) as i32);
      }
    }
  }

  /** Each of these chains that has met a mark goes on from a new one. */
  @inline
  private passMarks(first: i32, firstPlace: i32): void {
    const at = this.entries.address(first);
    let met = i16x8.bitmask(i16x8.narrow_i32x4_s(v128.load(at), v128.load(at, 16)));
    for (; met !== 0; met &= met - 1) {
      const chain = first + ctz(met);
      const place = firstPlace + ctz(met) * STRIP_BYTES;
      this.endPiece(chain, place, ~this.entries[chain]);
      this.entries[chain] = this.startPiece(chain, place);
    }
  }

  /** Returns the chain's next entry. */
  @inline
  private startPiece(chain: i32, end: i32): i32 {
    if (this.started === this.marks) return IDLE;
    const mark = this.started++;
    this.pieces[chain] = mark;
    this.ends[mark] = end;
    return this.marked[mark];
  }

  @inline
  private endPiece(chain: i32, start: i32, earlier: i32): void {
    this.starts[this.pieces[chain]] = start;
    this.earlier[this.pieces[chain]] = earlier;
  }

  private join(last: i32, rows: i32): void {
    let left = rows;
    let piece = last;
    do {
      const size = this.ends[piece] - this.starts[piece];
      left -= size;
      memory.copy(this.text + left, this.strips + this.starts[piece], size);
      piece = this.earlier[piece];
    } while (piece !== last);
    // The rows of a periodic text form several cycles, each of which spells one period.
    check(rows % (rows - left) === 0);
    while (left > 0) {
      const size = min(left, rows - left);
      left -= size;
      memory.copy(this.text + left, this.text + rows - size, size);
    }
  }
}
