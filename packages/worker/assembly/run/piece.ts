import { allocateInts, ByteCursor, ByteList, Ints } from '../../../common/assembly/lists';
import {
  PIECE_CREDIT_BYTES,
  PIECE_REVISIONS,
  PIECE_ROWS,
  PIECE_SIZE,
  ROW_BYTES,
  ROW_CONTENT,
  ROW_CREDIT_END,
  ROW_ID,
  ROW_IS_JSON,
  ROW_TIME,
  UNKNOWN,
} from '../../src/piece-layout';

/** What ../extract/piece-writer.ts wrote, with every text's fragment list spelt out. */
@unmanaged
export class Piece {
  /** The host fills these before `unpack`. */
  bytes: usize;
  memory: i32 = 0;
  fragments: i32 = 0;
  /** For the run that is being built to note its own id for each fragment. This also holds the memory of the lists below. */
  runIds: Ints = changetype<Ints>(0);
  /** The run that `runIds` is about. */
  runIdsOwner: i32 = -1;
  /** These have a start for every item, and one more for the end. Fragment starts are offsets in `bytes`. */
  private fragmentStarts: Ints = changetype<Ints>(0);
  private listStarts: Ints = changetype<Ints>(0);
  private lists: Ints = changetype<Ints>(0);

  constructor(size: i32) {
    this.bytes = changetype<usize>(allocateInts((size >> 2) + 1));
  }

  get revisions(): i32 {
    return load<i32>(this.bytes + PIECE_REVISIONS);
  }

  /** Of its distinct fragments. */
  get textBytes(): i32 {
    return this.fragmentStarts[this.fragments] - this.fragmentStarts[0];
  }

  idOf(row: i32): f64 {
    return load<f64>(this.rowAt(row) + ROW_ID);
  }

  timeOf(row: i32): f64 {
    return load<f64>(this.rowAt(row) + ROW_TIME);
  }

  contentOf(row: i32): i32 {
    return load<u16>(this.rowAt(row) + ROW_CONTENT);
  }

  hasText(row: i32): bool {
    return this.contentOf(row) !== UNKNOWN;
  }

  isJson(row: i32): bool {
    return load<u16>(this.rowAt(row) + ROW_IS_JSON) !== 0;
  }

  /** A row's credit ends where the next one's starts. */
  creditAt(row: i32): usize {
    const offset = row > 0 ? load<i32>(this.rowAt(row - 1) + ROW_CREDIT_END) : 0;
    return this.rowAt(this.revisions) + offset;
  }

  listOf(row: i32): Ints {
    return this.lists.from(this.listStarts[row]);
  }

  listLength(row: i32): i32 {
    return this.listStarts[row + 1] - this.listStarts[row];
  }

  /** A fragment ends where the next one starts. */
  @inline
  fragmentAt(fragment: i32): usize {
    return this.bytes + this.fragmentStarts[fragment];
  }

  /** Fills `out` with the first `size` bytes of a row's text. */
  writeTextStart(row: i32, size: i32, out: ByteList): void {
    out.length = 0;
    for (let i = 0; i < this.listLength(row) && out.length < size; i++) {
      const start = this.fragmentAt(this.listOf(row)[i]);
      out.raw(start, min(size - out.length, (this.fragmentAt(this.listOf(row)[i] + 1) - start) as i32));
    }
  }

  unpack(): void {
    const input = new ByteCursor();
    const texts = this.revisions;
    input.at = this.rowAt(texts) + load<i32>(this.bytes + PIECE_CREDIT_BYTES);
    const fragments = input.varint();
    const references = input.varint();
    const ints = fragments + (fragments + 1) + (texts + 1) + references;
    this.fragments = fragments;
    this.memory = load<i32>(this.bytes + PIECE_SIZE) + 4 * ints;
    this.runIds = allocateInts(ints);
    this.fragmentStarts = this.runIds.from(fragments);
    this.listStarts = this.fragmentStarts.from(fragments + 1);
    this.lists = this.listStarts.from(texts + 1);
    this.readFragments(input);
    this.applyEdits(input);
    assert(this.listStarts[texts] === references && input.at === this.bytes + load<i32>(this.bytes + PIECE_SIZE));
    heap.free(changetype<usize>(input));
  }

  free(): void {
    heap.free(this.bytes);
    heap.free(changetype<usize>(this.runIds));
    heap.free(changetype<usize>(this));
  }

  @inline
  private rowAt(row: i32): usize {
    return this.bytes + PIECE_ROWS + row * ROW_BYTES;
  }

  private readFragments(input: ByteCursor): void {
    const starts = this.fragmentStarts;
    const lengths = input.skip(input.varint());
    starts[0] = (input.skip(input.varint()) - this.bytes) as i32;
    const edits = input.at;
    input.at = lengths;
    for (let i = 0; i < this.fragments; i++) starts[i + 1] = starts[i] + input.varint();
    input.at = edits;
  }

  /** ../extract/edit-writer.ts gives the grammar. */
  private applyEdits(input: ByteCursor): void {
    let base = this.lists;
    this.listStarts[0] = 0;
    for (let text = 0, length = 0; text < this.revisions; text++) {
      for (let edit = input.varint(); edit !== 0; edit = input.varint()) {
        const first = input.varint();
        const count = edit >> 1;
        const target = this.lists.from(length);
        if (edit & 1)
          for (let i = 0; i < count; i += 4) v128.store(target.address(i), v128.load(base.address(first + i)));
        else for (let i = 0; i < count; i++) target[i] = first + i;
        length += count;
      }
      if (input.varint() !== 0) base = this.listOf(text);
      this.listStarts[text + 1] = length;
    }
  }
}
