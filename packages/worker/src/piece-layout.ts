// A piece is some revisions of one <page> element, in dump order, with the fragments that they are made of. The kernel
// reads this file too.
//
//   piece = u32(size), u32(revisions), u32(whether ids and times rise), u32(bytes of credits), row..., credit..., body
//   row   = f64(id, or 0), f64(time), u32(where its credit ends), u16(content), u16(whether it is JSON)
//
// The body holds a text for each row; ../assembly/extract/fragmenter.ts describes it.
export const PIECE_SIZE = 0;
export const PIECE_REVISIONS = 4;
export const PIECE_IS_ORDERED = 8;
export const PIECE_CREDIT_BYTES = 12;
export const PIECE_ROWS = 16;

export const ROW_ID = 0;
export const ROW_TIME = 8;
export const ROW_CREDIT_END = 16;
export const ROW_CONTENT = 20;
export const ROW_IS_JSON = 22;
export const ROW_BYTES = 24;

/** A frame of a spool ends with the piece that brings it to this size. */
export const SPOOL_FRAME_BYTES = 64 << 10;
/** Pages up to this size, which nearly all are, pass through the kernel many at a time. */
export const MAX_SHORT_PIECE_BYTES = 16 << 10;

/** Contents, in rising order of which copy of a revision to prefer. */
export const UNKNOWN = 0;
export const BLANK = 1;
export const TEXT = 2;
/** A text like any other, which is wikitext and starts with #. */
export const POSSIBLE_REDIRECT = 3;
