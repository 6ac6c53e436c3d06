// ASCII characters by name, and tests of 16 bytes at once.
export const TAB = 0x09;
export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;
export const HASH = 0x23;
export const AMPERSAND = 0x26;
export const APOSTROPHE = 0x27;
export const DIGIT_ZERO = 0x30;
export const COLON = 0x3a;
export const SEMICOLON = 0x3b;
export const LESS = 0x3c;
export const GREATER = 0x3e;
export const BACKSLASH = 0x5c;
export const UNDERSCORE = 0x5f;
export const LETTER_A = 0x61;
export const LETTER_X = 0x78;
export const TILDE = 0x7e;

/** Setting this bit makes a letter lower case. Digits have it already. */
export const LOWER_CASE_BIT = 0x20;
export const LOWER_CASE_BITS: u64 = 0x2020202020202020;

/** A set of 16 bytes is a number with a bit for each, the first byte lowest. */
export class ByteSet {
  @inline
  static equalTo(bytes: v128, byte: i32): i32 {
    return i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(byte as i8)));
  }

  /** Bytes outside ASCII are those whose top bit is set, which is the bit that `bitmask` gathers. */
  @inline
  static outsideAscii(bytes: v128): i32 {
    return i8x16.bitmask(bytes);
  }

  @inline
  static lettersAndDigits(bytes: v128): i32 {
    const letters = ByteSet.within(v128.or(bytes, i8x16.splat(LOWER_CASE_BIT as i8)), LETTER_A, 26);
    return i8x16.bitmask(v128.or(letters, ByteSet.within(bytes, DIGIT_ZERO, 10)));
  }

  /** The place of the set's first byte, or 16 if it is empty. */
  @inline
  static first(set: i32): i32 {
    return ctz(set | 0x10000);
  }

  /** Subtraction wraps around, so one unsigned comparison tests both ends of a range. */
  @inline
  private static within(bytes: v128, lowest: i32, count: i32): v128 {
    return i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(lowest as i8)), i8x16.splat(count as i8));
  }
}

export function isLetter(byte: i32): bool {
  return (((byte | LOWER_CASE_BIT) - LETTER_A) as u32) < 26;
}

export function isSpace(byte: i32): bool {
  return byte === SPACE || byte === LINE_FEED || byte === TAB || byte === CARRIAGE_RETURN;
}

/** The end of the ASCII letters and digits from `at` on. */
export function asciiWordEnd(at: usize, end: usize): usize {
  for (let size = 16; size === 16 && at < end; at += size) size = ctz(~ByteSet.lettersAndDigits(v128.load(at)));
  return min(at, end);
}

/** The value of a digit in base 10 or 16, or -1. */
export function digitValue(byte: i32, base: i32): i32 {
  if (byte >= DIGIT_ZERO && byte < DIGIT_ZERO + 10) return byte - DIGIT_ZERO;
  const letter = (byte | LOWER_CASE_BIT) - LETTER_A;
  return letter >= 0 && letter < base - 10 ? letter + 10 : -1;
}

/** Whether the bytes from `at` start with these characters, each of which is below 256. */
export function spells(at: usize, end: usize, word: string): bool {
  if (at + word.length > end) return false;
  for (let i = 0; i < word.length; i += 16) {
    const characters = changetype<usize>(word) + 2 * i;
    const wanted = i8x16.narrow_i16x8_u(v128.load(characters), v128.load(characters, 16));
    if (ctz(~i8x16.bitmask(i8x16.eq(v128.load(at + i), wanted))) < min(16, word.length - i)) return false;
  }
  return true;
}
