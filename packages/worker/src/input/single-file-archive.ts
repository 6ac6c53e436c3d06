// Dumps are published one to an archive, whose table of contents 7-Zip leaves unpacked. Knowing it by sight spares
// loading 7-Zip just to list it.
import { readContents } from './cut-archive.js';
import type { RandomAccess } from './seven-zip.js';

/** In hex. The leading ones of a number's first byte count its other bytes. */
const NUMBER = '(?:[0-7].|[89ab].{3}|[cd].{5}|e.{7}|f[0-7].{8}|f[89ab].{10})';
const ONE_PACKED_STREAM = `06000109${NUMBER}00`;
const LZMA_OR_LZMA2_ALONE = `070b010001(?:2303010105.{10}|212101..)0c(${NUMBER})00`;
const ONE_CRC = '080a01.{8}00';
const ONE_FILE = new RegExp(`^0104${ONE_PACKED_STREAM}${LZMA_OR_LZMA2_ALONE}${ONE_CRC}000501`);

/** The unpacked size, for a 7z archive of one file that is not encrypted. Null says nothing. */
export function sizeOfOnlyFile(archive: RandomAccess): number | null {
  const hex = ONE_FILE.exec(readContents(archive, 64).toString('hex'))?.[1];
  if (hex === undefined) return null;
  // The other bytes come lowest first, and what is left of the first byte goes above them.
  const [first, ...others] = Buffer.from(hex, 'hex');
  return others.reduceRight((size, byte) => size * 256 + byte, first & (0x7f >> others.length));
}
