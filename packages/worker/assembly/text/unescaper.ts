import { ByteList } from '../../../common/assembly/lists';
import { FAULT_NOT_UTF8, FAULT_UNKNOWN_REFERENCE } from '../../src/xml/faults';
import {
  AMPERSAND,
  APOSTROPHE,
  ByteSet,
  CARRIAGE_RETURN,
  digitValue,
  GREATER,
  HASH,
  LESS,
  LETTER_X,
  LINE_FEED,
  LOWER_CASE_BIT,
  QUOTE,
  SEMICOLON,
  spells,
} from './ascii';
import {
  isHighSurrogate,
  isLowSurrogate,
  joinSurrogates,
  MAX_CODE_POINT,
  measureCharacter,
  REPLACEMENT_CHARACTER,
  writeCharacter,
} from './utf8';

/** If the reference at `start` is this one, writes its character and returns its size. Else returns 0. */
function writeIfNamed(start: usize, end: usize, reference: string, character: i32, out: ByteList): i32 {
  if (!spells(start, end, reference)) return 0;
  out.byte(character);
  return reference.length;
}

function writeNamed(start: usize, end: usize, out: ByteList): i32 {
  return (
    writeIfNamed(start, end, '&lt;', LESS, out) ||
    writeIfNamed(start, end, '&gt;', GREATER, out) ||
    writeIfNamed(start, end, '&quot;', QUOTE, out) ||
    writeIfNamed(start, end, '&amp;', AMPERSAND, out) ||
    writeIfNamed(start, end, '&apos;', APOSTROPHE, out)
  );
}

/** Turns XML character data into valid UTF-8, with its references and line ends resolved. */
@unmanaged
export class Unescaper {
  private faults: i32 = 0;
  /** Of the reference that `readNumeric` last read. */
  private code: i32 = 0;

  /** What was mended since this was last asked, as the bits of ../../src/xml/faults.ts. */
  takeFaults(): i32 {
    const faults = this.faults;
    this.faults = 0;
    return faults;
  }

  append(at: usize, end: usize, out: ByteList): void {
    while (at < end) {
      // All 16 bytes are copied, and only the plain ones at their start are counted.
      const bytes = v128.load(at);
      const special =
        ByteSet.equalTo(bytes, AMPERSAND) | ByteSet.equalTo(bytes, CARRIAGE_RETURN) | ByteSet.outsideAscii(bytes);
      const plain = min(ByteSet.first(special), (end - at) as i32);
      v128.store(out.reserve(16), bytes);
      out.length += plain;
      at += plain;
      if (plain < 16 && at < end) at += this.writeSpecial(at, end, out);
    }
  }

  /** Takes a reference, a line end or a character outside ASCII, and returns its size. */
  @inline
  private writeSpecial(at: usize, end: usize, out: ByteList): i32 {
    const byte = load<u8>(at) as i32;
    if (byte === AMPERSAND) return this.writeReference(at, end, out);
    if (byte === CARRIAGE_RETURN) {
      out.byte(LINE_FEED);
      return at + 1 < end && load<u8>(at + 1) === LINE_FEED ? 2 : 1;
    }
    const size = measureCharacter(at, end);
    if (size > 0) out.raw(at, size);
    else this.writeReplacement(out);
    return abs(size);
  }

  private writeReplacement(out: ByteList): void {
    this.faults |= FAULT_NOT_UTF8;
    writeCharacter(REPLACEMENT_CHARACTER, out);
  }

  private writeReference(at: usize, end: usize, out: ByteList): i32 {
    const size = load<u8>(at + 1) === HASH ? this.writeNumeric(at, end, out) : writeNamed(at, end, out);
    if (size > 0) return size;
    this.faults |= FAULT_UNKNOWN_REFERENCE;
    out.byte(AMPERSAND);
    return 1;
  }

  /** Writes the character of the numeric reference at `start` and returns its size, or returns 0. */
  private writeNumeric(start: usize, end: usize, out: ByteList): i32 {
    let size = this.readNumeric(start, end);
    if (size === 0) return 0;
    let code = this.code;
    // Older Java and .NET writers spell one character as two references to surrogates.
    const lowSize = isHighSurrogate(code) ? this.readNumeric(start + size, end) : 0;
    if (lowSize > 0 && isLowSurrogate(this.code)) {
      code = joinSurrogates(code, this.code);
      size += lowSize;
    }
    if (code === 0 || code > MAX_CODE_POINT || isHighSurrogate(code) || isLowSurrogate(code))
      this.writeReplacement(out);
    else writeCharacter(code, out);
    return size;
  }

  /** The size of the numeric reference at `start`, or 0. */
  private readNumeric(start: usize, end: usize): i32 {
    if (!spells(start, end, '&#')) return 0;
    const isHex = (load<u8>(start + 2) | LOWER_CASE_BIT) === LETTER_X;
    const base = isHex ? 16 : 10;
    const first = start + (isHex ? 3 : 2);
    let at = first;
    for (this.code = 0; at < end; at++) {
      const digit = digitValue(load<u8>(at), base);
      if (digit < 0) break;
      this.code = min(this.code * base + digit, MAX_CODE_POINT + 1);
    }
    return at > first && at < end && load<u8>(at) === SEMICOLON ? ((at + 1 - start) as i32) : 0;
  }
}
