// Decodes the escapes of JSON strings as ../../../common/src/text/escapes.ts does, without the way back to the source.
import { ByteList } from '../../../common/assembly/lists';
import { BACKSLASH, digitValue, SPACE, spells } from './ascii';
import { isHighSurrogate, isLowSurrogate, joinSurrogates, REPLACEMENT_CHARACTER, writeCharacter } from './utf8';

/** After a backslash, each of these stands for something that separates tokens. */
const SEPARATORS = '"\\/bfnrt';
const UNIT_BYTES = 6;
const NO_UNIT = -1;

/** The UTF-16 unit of the `\uXXXX` at `at`, or NO_UNIT. */
function unitAt(at: usize, end: usize): i32 {
  if (at + UNIT_BYTES > end || !spells(at, end, '\\u')) return NO_UNIT;
  let unit = 0;
  for (let i = 2; i < UNIT_BYTES; i++) {
    const digit = digitValue(load<u8>(at + i), 16);
    if (digit < 0) return NO_UNIT;
    unit = unit * 16 + digit;
  }
  return unit;
}

function isSeparator(byte: i32): bool {
  for (let i = 0; i < SEPARATORS.length; i++) if (byte === SEPARATORS.charCodeAt(i)) return true;
  return false;
}

/** Writes what the escape at `at` stands for and returns its size, or returns 0. */
function writeEscape(at: usize, end: usize, out: ByteList): i32 {
  if (at + 1 < end && isSeparator(load<u8>(at + 1))) {
    out.byte(SPACE);
    return 2;
  }
  const unit = unitAt(at, end);
  if (unit === NO_UNIT) return 0;
  const next = isHighSurrogate(unit) ? unitAt(at + UNIT_BYTES, end) : NO_UNIT;
  if (isLowSurrogate(next)) {
    writeCharacter(joinSurrogates(unit, next), out);
    return 2 * UNIT_BYTES;
  }
  writeCharacter(isHighSurrogate(unit) || isLowSurrogate(unit) ? REPLACEMENT_CHARACTER : unit, out);
  return UNIT_BYTES;
}

export function decodeJsonEscapes(at: usize, end: usize, out: ByteList): void {
  for (out.length = 0; at < end;) {
    const size = load<u8>(at) === BACKSLASH ? writeEscape(at, end, out) : 0;
    if (size === 0) out.byte(load<u8>(at++));
    at += size;
  }
}
