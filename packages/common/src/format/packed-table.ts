// Rows of integers, packed so that any one of them can be read alone. ../../assembly/packed-table.ts is the writer.
//
//   groups = u48(offset in the data) for every GROUP_ROWS rows
//   group  = (u8(width), signed(base), signed(rise)) for each column, then GROUP_ROWS * width bits for each column
//   value  = base + floor(rise * row / GROUP_ROWS) + the row's bits, which go lowest first
//
// After its own rows a table has closing ones, at least one and up to the end of a group. In a column of offsets these
// hold the total, so a row's size is always the next row's offset less its own.
import { ByteReader, viewOf } from '../codecs/bytes.js';
import { damaged } from '../errors.js';
import { GROUP_ROWS, MAX_PACKED_WIDTH, OFFSET_BYTES } from './constants.js';
import { readRecord, type PackedLayout, type SectionSource } from './sections.js';

/** A group takes about a kilobyte. */
const CACHED_GROUPS = 1024;

class Group {
  private readonly bits: DataView;
  /** For each column: its width, base, rise, and the byte at which its bits start. */
  private readonly shapes: number[] = [];

  constructor(
    readonly number: number,
    record: Buffer,
    layout: PackedLayout,
  ) {
    const input = new ByteReader(record);
    let size = 0;
    for (let column = 0; column < layout.columns; column++) {
      const width = input.byte();
      this.shapes.push(width, input.signed(), input.signed(), size);
      size += width > MAX_PACKED_WIDTH ? Infinity : (width * GROUP_ROWS) / 8;
    }
    if (input.at + size !== record.length) throw damaged(`a group of the ${layout.data} has the wrong size`);
    // Spare bytes let the last value be read as whole words too.
    this.bits = viewOf(Buffer.concat([record.subarray(input.at)], size + 8));
  }

  get(column: number, row: number): number {
    const { shapes, bits } = this;
    const width = shapes[4 * column];
    const line = shapes[4 * column + 1] + Math.floor((shapes[4 * column + 2] * row) / GROUP_ROWS);
    const at = shapes[4 * column + 3] + ((row * width) >> 3);
    const shift = (row * width) & 7;
    const low = bits.getUint32(at, true) >>> shift;
    if (width <= 24) return line + (low & ((1 << width) - 1));
    const high = bits.getUint32(at + 3, true) >>> shift;
    return (
      line +
      ((low & 0xffffff) + (width <= 48 ? high & ((1 << (width - 24)) - 1) : this.top(at, shift, width)) * 2 ** 24)
    );
  }

  /** All but the lowest 24 bits of a very wide value. */
  private top(at: number, shift: number, width: number): number {
    const word = this.bits.getBigUint64(at, true) >> BigInt(shift + 24);
    return Number(BigInt.asUintN(width - 24, word));
  }
}

export class PackedTable {
  /** With the closing rows. */
  readonly rows: number;
  /** A direct-mapped cache: each group can be in only one slot, so a look-up is one comparison. */
  private readonly groups: (Group | undefined)[];

  constructor(
    private readonly source: SectionSource,
    private readonly layout: PackedLayout,
  ) {
    const groups = Math.floor(source.sizeOf(layout.groups) / OFFSET_BYTES);
    this.rows = groups * GROUP_ROWS;
    this.groups = new Array<Group | undefined>(Math.min(groups, CACHED_GROUPS)).fill(undefined);
  }

  get(column: number, row: number): number {
    const number = Math.floor(row / GROUP_ROWS);
    const cached = this.groups[number % CACHED_GROUPS];
    return (cached?.number === number ? cached : this.load(number)).get(column, row - number * GROUP_ROWS);
  }

  /** The last of the first `rows` rows whose value is at most this one, in a column that never falls. */
  find(column: number, value: number, rows: number): number {
    let low = 0;
    for (let high = rows; high - low > 1;) {
      const middle = Math.floor((low + high) / 2);
      if (this.get(column, middle) <= value) low = middle;
      else high = middle;
    }
    return low;
  }

  private load(number: number): Group {
    const { source, layout } = this;
    const group = new Group(number, readRecord(source, layout.groups, number), layout);
    return (this.groups[number % CACHED_GROUPS] = group);
  }
}

/** The size of the groups section of a table with so many rows of its own. */
export function groupsBytes(rows: number): number {
  return (Math.floor(rows / GROUP_ROWS) + 1) * OFFSET_BYTES;
}
