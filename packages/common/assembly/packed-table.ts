// The writer of ../src/format/packed-table.ts, which gives the grammar.
import { GROUP_ROWS, GROUP_SHIFT, MAX_PACKED_WIDTH, OFFSET_BYTES } from '../src/format/constants';
import { ByteCursor, ByteList } from './lists';
import { SectionBuffer } from './section-buffer';

const MAX_COLUMNS = 16;
/** Keeps rise * row within 32 bits. */
const MAX_RISE = 1 << 24;

/** A pointer to one column's values in a group. */
@unmanaged
class Column {
  @inline
  get(row: i32): i64 {
    return load<i64>(changetype<usize>(this) + (row << 3));
  }

  @inline
  set(row: i32, value: i64): void {
    store<i64>(changetype<usize>(this) + (row << 3), value);
  }

  /** How far a value lies above the line from 0 that has this rise. */
  @inline
  above(rise: i32, row: i32): i64 {
    return this.get(row) - ((rise * row) >> GROUP_SHIFT);
  }

  base(rise: i32): i64 {
    let lowest = i64.MAX_VALUE;
    for (let row = 0; row < GROUP_ROWS; row++) lowest = min(lowest, this.above(rise, row));
    return lowest;
  }

  width(rise: i32, base: i64): i32 {
    let bits: i64 = 0;
    for (let row = 0; row < GROUP_ROWS; row++) bits |= this.above(rise, row) - base;
    return 64 - (clz(bits) as i32);
  }

  /** The rise of the line from the first value to the last, or 0 if a level line packs them as tightly. */
  bestRise(): i32 {
    const rise = ((this.get(GROUP_ROWS - 1) - this.get(0)) * GROUP_ROWS) / (GROUP_ROWS - 1);
    if (rise === 0 || abs(rise) >= MAX_RISE) return 0;
    return this.width(rise as i32, this.base(rise as i32)) < this.width(0, this.base(0)) ? (rise as i32) : 0;
  }
}

@unmanaged
export class PackedTableWriter {
  /** The host fills this with whole rows of `signed` values, which in a column of offsets are sizes. */
  plainRows: ByteList = new ByteList();
  data: SectionBuffer = new SectionBuffer();
  groups: SectionBuffer = new SectionBuffer();
  private input: ByteCursor = new ByteCursor();
  private values: usize = heap.alloc((MAX_COLUMNS * GROUP_ROWS) << 3);
  /** By column: the sum of its sizes so far, which stays 0 unless it holds offsets. */
  private totals: Column = changetype<Column>(heap.alloc(MAX_COLUMNS << 3));
  private bits: ByteList = new ByteList();
  private columns: i32 = 0;
  private offsets: i32 = 0;
  private rows: i32 = 0;

  /** The first `offsets` columns hold offsets. */
  start(columns: i32, offsets: i32): void {
    assert(columns <= MAX_COLUMNS && this.rows === 0);
    this.columns = columns;
    this.offsets = offsets;
    for (let column = 0; column < columns; column++) this.totals.set(column, 0);
  }

  addPlainRows(): void {
    const input = this.input;
    const totals = this.totals;
    for (input.at = this.plainRows.data; input.at < this.plainRows.data + this.plainRows.length; this.endRow()) {
      for (let column = 0; column < this.columns; column++) {
        const value = input.signed();
        const isOffset = column < this.offsets;
        this.column(column).set(this.rows, isOffset ? totals.get(column) : value);
        if (isOffset) totals.set(column, totals.get(column) + value);
      }
    }
  }

  finish(): void {
    do {
      for (let column = 0; column < this.columns; column++) this.column(column).set(this.rows, this.totals.get(column));
      this.endRow();
    } while (this.rows > 0);
    this.data.finish();
    this.groups.finish();
  }

  @inline
  private column(column: i32): Column {
    return changetype<Column>(this.values + ((column * GROUP_ROWS) << 3));
  }

  private endRow(): void {
    if (++this.rows < GROUP_ROWS) return;
    this.groups.bytes.fixed(this.data.size, OFFSET_BYTES);
    this.groups.flushIfFull();
    this.rows = this.bits.length = 0;
    for (let column = 0; column < this.columns; column++) this.pack(this.column(column));
    this.data.write(this.bits);
  }

  /** Writes the column's shape, and adds its values to the group's bits. */
  private pack(column: Column): void {
    const rise = column.bestRise();
    const base = column.base(rise);
    const width = column.width(rise, base);
    assert(width <= MAX_PACKED_WIDTH);
    this.data.bytes.byte(width);
    this.data.bytes.signed(base);
    this.data.bytes.signed(rise);
    let pending: u64 = 0;
    for (let row = 0, pendingBits = 0; row < GROUP_ROWS && width > 0; row++) {
      pending |= (column.above(rise, row) - base) << pendingBits;
      pendingBits += width;
      this.bits.fixed(pending, pendingBits >> 3);
      pending >>= pendingBits & ~7;
      pendingBits &= 7;
    }
  }
}
