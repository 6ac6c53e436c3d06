/** The most bytes that a block sorts. Runs of a byte are shortened first, so its text may be 51 times as long. */
export const MAX_BLOCK_BYTES = 900_000;

/** Symbols in a row that share a Huffman code. */
export const GROUP_SYMBOLS = 50;

export const MAX_CODE_BITS = 20;
