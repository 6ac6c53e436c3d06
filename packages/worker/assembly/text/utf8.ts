import { ByteList } from '../../../common/assembly/lists';

export const REPLACEMENT_CHARACTER = 0xfffd;
export const MAX_CODE_POINT = 0x10ffff;

/** The bytes of the valid character that starts with this one. */
export function widthOf(lead: i32): i32 {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The bytes of the valid character at `at`; or, negated, the bytes that one U+FFFD replaces. */
export function measureCharacter(at: usize, end: usize): i32 {
  const lead = load<u8>(at) as i32;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return -1;
  const width = widthOf(lead);
  // These limits on the second byte rule out overlong forms, surrogates and what lies past the last code point.
  let low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  let high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let i = 1; i < width; i++, low = 0x80, high = 0xbf) {
    const byte = load<u8>(at + i) as i32;
    if (at + i >= end || byte < low || byte > high) return -i;
  }
  return width;
}

export function writeCharacter(code: i32, out: ByteList): void {
  const width = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  // The lead starts with as many ones as the character has bytes, and each later byte holds six bits.
  const leadingOnes = 0xf00 >> width;
  out.byte(width === 1 ? code : leadingOnes | (code >> (6 * width - 6)));
  for (let shift = 6 * width - 12; shift >= 0; shift -= 6) out.byte(0x80 | ((code >> shift) & 0x3f));
}

export function isHighSurrogate(code: i32): bool {
  return code >= 0xd800 && code < 0xdc00;
}

export function isLowSurrogate(code: i32): bool {
  return code >= 0xdc00 && code < 0xe000;
}

export function joinSurrogates(high: i32, low: i32): i32 {
  return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
}
