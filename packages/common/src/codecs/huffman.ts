// The global canonical Huffman table, with one code for each context of a block id.
//
//   table   = sized(code) for each context
//   code    = group for each length from 1 to MAX_CODE_LENGTH
//   group   = varint(count), then its symbols in rising order as varint gaps
//
// A symbol is a block's content. No kept block is all zero, so 0 is the escape: the plain content follows it.
import { CONTEXT_BITS, CONTEXTS, MAX_CODE_LENGTH } from '../format/constants.js';
import { ByteReader, ByteWriter } from './bytes.js';

/** `codes[context]` gives the code length of each symbol, the escape among them. */
export function writeHuffmanTable(codes: Map<number, number>[]): Buffer {
  const table = new ByteWriter();
  for (const lengths of codes) {
    const code = new ByteWriter();
    const groups = Array.from({ length: MAX_CODE_LENGTH }, (): number[] => []);
    lengths.forEach((length, symbol) => groups[length - 1].push(symbol));
    for (const symbols of groups) {
      const group = Int32Array.from(symbols).sort();
      code.varint(group.length);
      group.forEach((symbol, i) => code.varint(symbol - (i > 0 ? group[i - 1] : 0)));
    }
    table.sized(code.written());
  }
  return table.written();
}

/** Visits the codeword of each block id, for the encoder. */
export function forEachBlockCode(table: Buffer, visit: (id: number, word: number, length: number) => void): void {
  const input = new ByteReader(table);
  for (let context = 0; context < CONTEXTS; context++) {
    input.varint();
    for (let length = 1, word = 0; length <= MAX_CODE_LENGTH; length++, word <<= 1) {
      for (let count = input.varint(), symbol = 0; count > 0; count--) {
        symbol += input.varint();
        visit((symbol << CONTEXT_BITS) | context, word++, length);
      }
    }
  }
}
