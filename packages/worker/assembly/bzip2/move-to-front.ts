// Undoes the move-to-front coding of a block's last column. In a history that column is mostly long runs of one byte,
// so it is kept as runs.
import { BitReader } from '../../../common/assembly/bit-reader';
import { check } from '../../../common/assembly/damage';
import { allocateInts, Ints } from '../../../common/assembly/lists';
import { MAX_BLOCK_BYTES } from './limits';

/** This much of the list is held in two vectors. Few symbols reach further. */
const NEAR = 32;
/** Symbols 0 and 1 are digits of the length of a run. Any other is a place in the list, plus one. */
const DIGITS = 2;
const MOVE_BYTES = 64;

@unmanaged
export class MoveToFront {
  /** For each run, its first row and in the low 8 bits its byte. One more holds the number of rows. */
  runs: Ints = allocateInts(MAX_BLOCK_BYTES + 3);
  runCount: i32 = 0;
  private list: usize = heap.alloc(256);
  /** For each near symbol, four swizzles: what the first vector takes from each of the two, and what the second takes. */
  private moves: usize = heap.alloc((NEAR + 1) * MOVE_BYTES);

  constructor() {
    memory.fill(this.moves, 0xff, (NEAR + 1) * MOVE_BYTES);
    for (let symbol = 0; symbol <= NEAR; symbol++) {
      const place = max(0, symbol - 1);
      for (let to = 0; to < NEAR; to++) {
        const from = to === 0 ? place : to <= place ? to - 1 : to;
        store<u8>(this.moves + symbol * MOVE_BYTES + 2 * (to & 16) + (from & 16) + (to & 15), from & 15);
      }
    }
  }

  /** Reads which bytes the block has, as a bitmap of bitmaps, and returns how many symbols that makes. */
  readAlphabet(reader: BitReader): i32 {
    let count = 0;
    const sixteens = reader.read(16);
    for (let high = 0; high < 16; high++) {
      const bytes = sixteens & (0x8000 >> high) ? reader.read(16) : 0;
      for (let low = 0; low < 16; low++) if (bytes & (0x8000 >> low)) store<u8>(this.list + count++, 16 * high + low);
    }
    check(count > 0);
    return count + DIGITS;
  }

  /** Returns the number of rows. A digit and a move take the same steps, since which comes next cannot be foreseen. */
  decode(symbols: usize, count: i32): i32 {
    const list = this.list;
    const moves = this.moves;
    let first = v128.load(list);
    let second = v128.load(list, 16);
    let run = this.runs.address(0);
    store<i32>(run, load<u8>(list));
    let rows = 0;
    let weight = 1;
    for (const end = symbols + 2 * count; symbols < end; symbols += 2) {
      const symbol = load<u16>(symbols) as i32;
      if (symbol <= NEAR) {
        const move = moves + symbol * MOVE_BYTES;
        const moved = v128.or(i8x16.swizzle(first, v128.load(move)), i8x16.swizzle(second, v128.load(move, 16)));
        second = v128.or(i8x16.swizzle(first, v128.load(move, 32)), i8x16.swizzle(second, v128.load(move, 48)));
        first = moved;
      } else {
        const front = v128.load8_splat(list + symbol - 1);
        Shift.far(list, symbol - 1, second);
        second = Shift.after(first, second);
        first = Shift.after(front, first);
      }
      const isDigit = (symbol - DIGITS) >> 31;
      store<i32>(run, (rows << 8) | i8x16.extract_lane_u(first, 0), 4);
      run += 4 & ~isDigit;
      rows += 1 + (((weight << symbol) - 1) & isDigit);
      weight = 1 + ((2 * weight - 1) & isDigit);
      if (rows > MAX_BLOCK_BYTES) break;
    }
    check(rows <= MAX_BLOCK_BYTES);
    store<i32>(run, rows << 8, 4);
    this.runCount = (((run - this.runs.address(0)) >> 2) as i32) + 1;
    return rows;
  }
}

class Shift {
  /** `bytes` one place back, behind the last of `before`. */
  @inline
  static after(before: v128, bytes: v128): v128 {
    return i8x16.shuffle(before, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  }

  /** Moves the far part of the list one place back, up to `place`. */
  @inline
  static far(list: usize, place: i32, before: v128): void {
    let at = list + NEAR;
    let bytes = v128.load(at);
    for (const last = list + (place & ~15); at < last; bytes = v128.load((at += 16))) {
      v128.store(at, Shift.after(before, bytes));
      before = bytes;
    }
    const stays = i8x16.gt_s(
      i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15),
      i8x16.splat((place & 15) as i8),
    );
    v128.store(at, v128.bitselect(bytes, Shift.after(before, bytes), stays));
  }
}
