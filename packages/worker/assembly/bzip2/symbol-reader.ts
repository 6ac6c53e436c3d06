import { BitReader } from '../../../common/assembly/bit-reader';
import { BigEndian } from '../../../common/assembly/byte-order';
import { check } from '../../../common/assembly/damage';
import { ByteList, List } from '../../../common/assembly/lists';
import { HuffmanCode, LENGTH_BITS, TABLE_BITS } from './huffman-code';
import { GROUP_SYMBOLS, MAX_BLOCK_BYTES, MAX_CODE_BITS } from './limits';

/** The end of the input is checked once a group, so this much past it must be readable. */
export const OVERREAD_BYTES = (GROUP_SYMBOLS * MAX_CODE_BITS) / 8 + 16;
const MAX_CODES = 6;
/** Some encoders pad a block with more selectors than its symbols can use. */
const MAX_GROUPS = MAX_BLOCK_BYTES / GROUP_SYMBOLS + 1;

/** Undoes a block's Huffman coding. */
@unmanaged
export class SymbolReader {
  /** 16 bits each, without the one that ends the block. */
  symbols: usize = heap.alloc(2 * MAX_GROUPS * GROUP_SYMBOLS);
  count: i32 = 0;
  private codes: List<HuffmanCode> = new List<HuffmanCode>();
  /** Which code each group has. */
  private selectors: ByteList = new ByteList();

  /** `reader` reads `input`, and is left at the end of the block. */
  read(reader: BitReader, input: ByteList, symbolCount: i32): void {
    const codeCount = reader.read(3);
    check(codeCount >= 2 && codeCount <= MAX_CODES);
    this.readSelectors(reader, codeCount);
    while (this.codes.length < codeCount) this.codes.add(new HuffmanCode());
    for (let code = 0; code < codeCount; code++) this.codes.at(code).read(reader, symbolCount);

    this.count = 0;
    for (let group = 0; this.count === group * GROUP_SYMBOLS; group++) {
      check(group < min(this.selectors.length, MAX_GROUPS) && reader.at <= 8 * input.length);
      const code = this.codes.at(load<u8>(this.selectors.data + group));
      this.count += readGroup(reader, input.data, code, symbolCount - 1, this.symbols + 2 * this.count);
    }
    check(reader.at <= 8 * input.length);
  }

  /** Each is a place in a move-to-front list of the codes, in unary. */
  private readSelectors(reader: BitReader, codeCount: i32): void {
    const count = reader.read(15);
    const selectors = this.selectors.refill(count);
    // Four bits for each code, the front lowest.
    let order = 0x543210;
    for (let group = 0; group < count; group++) {
      const place = clz(~reader.peek()) as i32;
      check(place < codeCount);
      reader.at += place + 1;
      const code = (order >> (4 * place)) & 15;
      const passed = (16 << (4 * place)) - 1;
      order = (order & ~passed) | ((order << 4) & passed) | code;
      store<u8>(selectors + group, code);
    }
  }
}

/** Returns how many symbols it wrote, which is less than a group if `last` came. */
function readGroup(reader: BitReader, input: usize, code: HuffmanCode, last: i32, symbols: usize): i32 {
  const table = code.table;
  let next = input + (reader.at >> 3);
  let bits = BigEndian.load(next) << (reader.at & 7);
  let held: u64 = 56 - (reader.at & 7);
  next += 7;
  let count = 0;
  for (; count < GROUP_SYMBOLS; count++) {
    let entry = load<u16>(table + 2 * ((bits >> (64 - TABLE_BITS)) as usize)) as i32;
    if (entry === 0) {
      entry = code.longEntry(bits);
      check(entry !== 0);
    }
    // Topped up after the look-up, so that the processor does both at once.
    bits = (bits | (BigEndian.load(next) >> held)) << entry;
    next += ((63 - held) >> 3) as usize;
    held = (held | 56) - (entry & ((1 << LENGTH_BITS) - 1));
    if (entry >> LENGTH_BITS === last) break;
    store<u16>(symbols + 2 * count, entry >> LENGTH_BITS);
  }
  reader.at = 8 * ((next - input) as i32) - (held as i32);
  return count;
}
