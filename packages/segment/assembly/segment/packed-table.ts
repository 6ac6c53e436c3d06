// Reads the tables of ../../../common/src/format/packed-table.ts, which gives the grammar. The host has a reader of its
// own for the few rows that it shows; this one serves the loops over every match.
import { check } from '../../../common/assembly/damage';
import { ByteCursor, ByteList } from '../../../common/assembly/lists';
import { GROUP_ROWS, GROUP_SHIFT, MAX_PACKED_WIDTH, OFFSET_BYTES } from '../../../common/src/format/constants';
import { BlockCache } from './block-cache';
import { Section } from './file';

/** One column of one group: a straight line, and how far above it each value lies. */
@unmanaged
export class Column {
  base: i64;
  rise: i32;
  width: u16;
  /** Where its bits start, counted from these fields. */
  offset: u16;

  /** The row may be given by its number in the whole table. */
  @inline
  get(row: i32): i64 {
    const place = row & (GROUP_ROWS - 1);
    const bit = place * this.width;
    const bits = load<u64>(changetype<usize>(this) + this.offset + (bit >> 3)) >> (bit & 7);
    return this.base + ((this.rise * place) >> GROUP_SHIFT) + (bits & (((1 as u64) << this.width) - 1));
  }

  /** False if no row has this value. */
  mayHold(value: i64): bool {
    return value >= this.base + min(0, this.rise) && value < this.base + max(0, this.rise) + ((1 as i64) << this.width);
  }
}

/** One block of memory: its columns, and then their bits. */
@unmanaged
export class Group {
  @inline
  column(number: i32): Column {
    return changetype<Column>(changetype<usize>(this) + number * offsetof<Column>());
  }
}

@unmanaged
export class PackedTable {
  private groups: BlockCache<Group>;
  private record: ByteList = new ByteList();
  private input: ByteCursor = new ByteCursor();

  constructor(
    private data: Section,
    private offsets: Section,
    private columns: i32,
    cacheBytes: i32,
  ) {
    this.groups = new BlockCache<Group>((offsets.size / OFFSET_BYTES) as i32, cacheBytes);
  }

  /** The group that has this row. It is valid until another is asked for. */
  @inline
  groupOf(row: i64): Group {
    const number = (row >> GROUP_SHIFT) as i32;
    const cached = this.groups.get(number);
    return cached !== null ? cached : this.load(number);
  }

  @inline
  get(column: i32, row: i64): i64 {
    return this.groupOf(row)
      .column(column)
      .get(row as i32);
  }

  private load(number: i32): Group {
    const at = (number as u32 as u64) * OFFSET_BYTES;
    const isLast = at + OFFSET_BYTES >= this.offsets.size;
    const end = isLast ? this.data.size : this.offsets.readFixed(at + OFFSET_BYTES, OFFSET_BYTES);
    const record = this.data.readRecord(this.offsets.readFixed(at, OFFSET_BYTES), end, this.record);
    const recordEnd = record.data + record.length;
    const columnBytes = offsetof<Column>() as i32;
    const headerBytes = this.columns * columnBytes;
    // A value is loaded as eight bytes.
    const bytes = headerBytes + record.length + 8;
    const group = changetype<Group>(heap.alloc(bytes));
    const input = this.input;
    input.at = record.data;
    let bitBytes = 0;
    for (let i = 0; i < this.columns; i++) {
      const column = group.column(i);
      column.width = load<u8>(input.skip(1));
      column.base = input.signed();
      column.rise = input.signed() as i32;
      column.offset = (headerBytes + bitBytes - i * columnBytes) as u16;
      check((column.width as i32) <= MAX_PACKED_WIDTH && input.at <= recordEnd);
      bitBytes += (column.width as i32) * (GROUP_ROWS / 8);
    }
    check(input.at + bitBytes === recordEnd);
    memory.copy(changetype<usize>(group) + headerBytes, input.at, bitBytes);
    return this.groups.set(number, group, bytes);
  }
}
