// Elias-Fano coding of values that rise strictly within `[low, high]`; see Vigna, "Quasi-Succinct Indices" (2013). It
// is about as small as interpolative coding, and much faster to read, since no code depends on the one before.
//
//   list = the low bits of each excess, then a bit set with bit (excess >> lowBits) + i set for the i-th
//
// The i-th value's excess is what it has over `low + i`. With no low bits, the list is a plain bit map.
import { BitReader, MAX_FIELD_BITS } from './bit-reader';
import { BitWriter } from './bits';
import { check } from './damage';
import { Ints } from './lists';

/** The most bits that one read or write can take. */
const WINDOW_BITS = 56;

/** `slack` is the most that an excess can be. */
function lowBitsFor(count: i32, slack: i32): i32 {
  return min(MAX_FIELD_BITS, max(0, 31 - clz(slack / count)));
}

export function eliasFanoBits(count: i32, low: i32, high: i32): i32 {
  const slack = high - low + 1 - count;
  const lowBits = lowBitsFor(count, slack);
  return count * lowBits + count + (slack >> lowBits);
}

export function writeEliasFano(out: BitWriter, values: Ints, count: i32, low: i32, high: i32): void {
  const slack = high - low + 1 - count;
  const lowBits = lowBitsFor(count, slack);
  for (let i = 0; i < count && lowBits > 0; i++) out.write((values[i] - low - i) & ((1 << lowBits) - 1), lowBits);
  let zerosWritten = 0;
  for (let i = 0; i <= count; i++) {
    const zeros = (i < count ? values[i] - low - i : slack) >> lowBits;
    for (; zeros - zerosWritten >= WINDOW_BITS; zerosWritten += WINDOW_BITS) out.write(0, WINDOW_BITS);
    out.write((i < count) as u64, zeros - zerosWritten + ((i < count) as i32));
    zerosWritten = zeros;
  }
}

/** Makes a table with eight entries for each byte value: the places of its set bits, counted from the top. */
function listSetBits(): usize {
  const table = heap.alloc(256 * 8);
  for (let byte = 0; byte < 256; byte++)
    for (let place = 0, at = table + 8 * byte; place < 8; place++) if (byte & (0x80 >> place)) store<u8>(at++, place);
  return table;
}

const SET_BITS = listSetBits();

/** Writes the places of the set bits among the next `size`, which must be `count`. */
function readSetBits(input: BitReader, size: i32, places: Ints, count: i32): void {
  let found = 0;
  for (let start = 0; start < size; start += WINDOW_BITS) {
    const width = min(WINDOW_BITS, size - start);
    let bits = input.peekAt(input.at + start) & ~(u64.MAX_VALUE >> width);
    check(found + (popcnt(bits) as i32) <= count);
    for (let passed = 0; passed < width; passed += 8, bits <<= 8) {
      const byte = (bits >> 56) as i32;
      const within = v128.load8x8_u(SET_BITS + 8 * byte);
      const base = i32x4.splat(start + passed);
      v128.store(places.address(found), i32x4.add(base, i32x4.extend_low_i16x8_u(within)));
      v128.store(places.address(found + 4), i32x4.add(base, i32x4.extend_high_i16x8_u(within)));
      found += popcnt(byte);
    }
  }
  check(found === count);
  input.at += size;
}

/** `values` must have room for eight more. */
export function readEliasFano(input: BitReader, values: Ints, count: i32, low: i32, high: i32): void {
  const slack = high - low + 1 - count;
  const lowBits = lowBitsFor(count, slack);
  const lowsAt = input.at;
  input.at += count * lowBits;
  readSetBits(input, count + (slack >> lowBits), values, count);
  let previous = i32x4.splat(low - 1);
  for (let i = 0; i < count; i += 4) {
    const indexes = i32x4.add(i32x4.splat(i), i32x4(0, 1, 2, 3));
    const highs = i32x4.shl(i32x4.sub(v128.load(values.address(i)), indexes), lowBits);
    const excesses = v128.or(highs, input.fieldsAt(lowsAt + i * lowBits, lowBits));
    const four = i32x4.add(i32x4.add(excesses, indexes), i32x4.splat(low));
    const falls = i32x4.le_s(four, i32x4.shuffle(previous, four, 3, 4, 5, 6));
    check(ctz(i32x4.bitmask(falls)) >= min(4, count - i));
    v128.store(values.address(i), four);
    previous = four;
  }
  check(values[count - 1] <= high);
}
