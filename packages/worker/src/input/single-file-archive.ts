// Dumps are published one to an archive, whose table of contents 7-Zip leaves unpacked. Knowing it by sight spares
// loading 7-Zip just to list it.
import { readContents } from './cut-archive.js';
import type { RandomAccess } from './seven-zip.js';

/** In hex. The leading ones of a number's first byte count its other bytes. */
const NUMBER = '(?:[0-7].|[89ab].{3}|[cd].{5}|e.{7}|f[0-7].{8}|f[89ab].{10})';
const ONE_PACKED_STREAM = `06000109${NUMBER}00`;
const LZMA_OR_LZMA2_ALONE = `070b010001(?:2303010105.{10}|212101..)0c${NUMBER}00`;
const ONE_CRC = '080a01.{8}00';
const ONE_FILE = new RegExp(`^0104${ONE_PACKED_STREAM}${LZMA_OR_LZMA2_ALONE}${ONE_CRC}000501`);

/** True only for a 7z archive of one file that is not encrypted. False says nothing. */
export function holdsOneFile(archive: RandomAccess): boolean {
  return ONE_FILE.test(readContents(archive, 64).toString('hex'));
}
