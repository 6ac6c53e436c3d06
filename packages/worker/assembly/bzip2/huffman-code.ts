import { BitReader } from '../../../common/assembly/bit-reader';
import { check } from '../../../common/assembly/damage';
import { allocateInts, Ints } from '../../../common/assembly/lists';
import { MAX_CODE_BITS } from './limits';

/** Codes of up to this length take one look-up. */
export const TABLE_BITS = 11;
/** An entry has a code's length in its low bits, where a shift reads it as it is, and its symbol above. */
export const LENGTH_BITS = 6;
const MAX_SYMBOLS = 258;

/** One of a block's canonical Huffman codes. */
@unmanaged
export class HuffmanCode {
  /** 16-bit entries, by the next TABLE_BITS bits. 0 stands for a longer code. */
  table: usize = heap.alloc((2 << TABLE_BITS) + 16);
  private lengths: Ints = allocateInts(MAX_SYMBOLS);
  /** In the order of their codes. */
  private symbols: Ints = allocateInts(MAX_SYMBOLS);
  /** By length: where its codes end, all padded to MAX_CODE_BITS, and where they end in `symbols`. */
  private codeEnds: Ints = allocateInts(MAX_CODE_BITS + 1);
  private symbolEnds: Ints = allocateInts(MAX_CODE_BITS + 1);

  read(reader: BitReader, symbolCount: i32): void {
    let length = reader.read(5);
    for (let symbol = 0; symbol < symbolCount; symbol++) {
      for (; ; length += 1 - 2 * reader.read(1)) {
        check(length >= 1 && length <= MAX_CODE_BITS);
        if (reader.read(1) === 0) break;
      }
      this.lengths[symbol] = length;
    }
    memory.fill(this.table, 0, 2 << TABLE_BITS);
    // Some encoders write an impossible code that they never use, so it is damage only once it is used.
    if (this.assignCodes(symbolCount) > 1 << MAX_CODE_BITS) this.codeEnds.fill(0, MAX_CODE_BITS + 1);
    else this.fillTable();
  }

  /** The entry of the code at the top of `bits`, if it is longer than the table's. 0 if it is no code. */
  @inline
  longEntry(bits: u64): i32 {
    const padded = (bits >> (64 - MAX_CODE_BITS)) as i32;
    let length = TABLE_BITS + 1;
    while (length <= MAX_CODE_BITS && padded >= this.codeEnds[length]) length++;
    if (length > MAX_CODE_BITS) return 0;
    const place = this.symbolEnds[length] + ((padded - this.codeEnds[length]) >> (MAX_CODE_BITS - length));
    return (this.symbols[place] << LENGTH_BITS) | length;
  }

  /** Returns where the last code ends. */
  private assignCodes(symbolCount: i32): i32 {
    const places = this.symbolEnds.fill(0, MAX_CODE_BITS + 1);
    for (let symbol = 0; symbol < symbolCount; symbol++) places[this.lengths[symbol]]++;
    let code = 0;
    for (let length = 1, place = 0; length <= MAX_CODE_BITS; length++) {
      const count = places[length];
      places[length] = place;
      place += count;
      code += count << (MAX_CODE_BITS - length);
      this.codeEnds[length] = code;
    }
    for (let symbol = 0; symbol < symbolCount; symbol++) {
      const length = this.lengths[symbol];
      this.symbols[places[length]] = symbol;
      places[length]++;
    }
    return code;
  }

  private fillTable(): void {
    let at = this.table;
    for (let place = 0; place < this.symbolEnds[TABLE_BITS]; place++) {
      const symbol = this.symbols[place];
      const length = this.lengths[symbol];
      const entries = i16x8.splat(((symbol << LENGTH_BITS) | length) as i16);
      const end = at + (2 << (TABLE_BITS - length));
      for (; at < end; at += 16) v128.store(at, entries);
      at = end;
    }
    v128.store(at, i16x8.splat(0));
  }
}
