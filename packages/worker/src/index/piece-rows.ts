import {
  PIECE_IS_ORDERED,
  PIECE_REVISIONS,
  PIECE_ROWS,
  PIECE_SIZE,
  ROW_BYTES,
  ROW_CONTENT,
  ROW_ID,
  ROW_TIME,
} from '../piece-layout.js';

/** The revisions of a piece, without their texts. */
export class PieceRows {
  readonly size: number;
  readonly count: number;
  /** Whether they all have ids, and both ids and times rise. */
  readonly isOrdered: boolean;
  private readonly view: DataView;

  constructor(frame: Buffer, at: number) {
    const view = (this.view = new DataView(frame.buffer, frame.byteOffset + at));
    this.size = view.getInt32(PIECE_SIZE, true);
    this.count = view.getInt32(PIECE_REVISIONS, true);
    this.isOrdered = view.getInt32(PIECE_IS_ORDERED, true) !== 0;
  }

  /** 0 if it has none. */
  id(row: number): number {
    return this.view.getFloat64(PIECE_ROWS + row * ROW_BYTES + ROW_ID, true);
  }

  time(row: number): number {
    return this.view.getFloat64(PIECE_ROWS + row * ROW_BYTES + ROW_TIME, true);
  }

  content(row: number): number {
    return this.view.getUint16(PIECE_ROWS + row * ROW_BYTES + ROW_CONTENT, true);
  }
}
