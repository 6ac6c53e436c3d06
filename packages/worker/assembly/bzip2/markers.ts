// A bzip2 stream is a row of blocks that start at any bit, each with a 48-bit marker. Another marker ends the stream.
import { BigEndian } from '../../../common/assembly/byte-order';
import { ByteList } from '../../../common/assembly/lists';

export const MARKER_BITS = 48;
const BLOCK_MARKER: u64 = 0x314159265359;
const END_MARKER: u64 = 0x177245385090;

/** The lanes that hold a marker's second byte, for a marker that starts at any bit of the byte before. */
function maySpell(bytes: v128, marker: u64): v128 {
  let found = i8x16.splat(0);
  for (let shift: u64 = 0; shift < 8; shift++)
    found = v128.or(found, i8x16.eq(bytes, i8x16.splat((marker >> (32 + shift)) as i8)));
  return found;
}

function spelt(input: ByteList, bit: i32): u64 {
  return (BigEndian.load(input.data + (bit >> 3)) << (bit & 7)) >> (64 - MARKER_BITS);
}

export function isEndMarker(input: ByteList, bit: i32): bool {
  return spelt(input, bit) === END_MARKER;
}

export function findMarker(input: ByteList, fromBit: i32): i32 {
  const lastBit = 8 * input.length - MARKER_BITS;
  for (let byte = fromBit >> 3; 8 * byte <= lastBit; byte += 16) {
    const seconds = v128.load(input.data + byte, 1);
    let candidates = i8x16.bitmask(v128.or(maySpell(seconds, BLOCK_MARKER), maySpell(seconds, END_MARKER)));
    for (; candidates !== 0; candidates &= candidates - 1) {
      const first = 8 * (byte + ctz(candidates));
      for (let bit = max(first, fromBit); bit <= min(first + 7, lastBit); bit++)
        if (spelt(input, bit) === BLOCK_MARKER || isEndMarker(input, bit)) return bit;
    }
  }
  return -1;
}
