// Elias-Fano coding of values that rise strictly within `[low, high]`. On values spread at random it takes about as many
// bits as interpolative coding, and is read several times as fast, since no code waits for the one before.
//
//   list = the low bits of each excess, then a bit set with bit (excess >> lowBits) + i set for the i-th
//
// The i-th value's excess is what it has over `low + i`. With no low bits, the list is a plain bit map.
import { BitReader } from './bit-reader';
import { BitWriter } from './bits';
import { check } from './damage';
import { Ints } from './lists';

/** What one read or write can take. */
const WINDOW_BITS = 56;

/** `slack` is the most that an excess can be. */
function lowBitsFor(count: i32, slack: i32): i32 {
  return max(0, 31 - clz(slack / count));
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

export function readEliasFano(input: BitReader, values: Ints, count: i32, low: i32, high: i32): void {
  const slack = high - low + 1 - count;
  const lowBits = lowBitsFor(count, slack);
  const setAt = input.at + count * lowBits;
  if (lowBits === 0) values.zero(count);
  else {
    for (let i = 0, perWindow = WINDOW_BITS / lowBits; i < count;) {
      let bits = input.peekAt(input.at + i * lowBits);
      for (const stop = min(count, i + perWindow); i < stop; i++, bits <<= lowBits)
        values[i] = (bits >> (64 - lowBits)) as i32;
    }
  }
  // From the back, since clearing the lowest set bit is quicker than clearing the highest.
  let i = count;
  for (let end = count + (slack >> lowBits), later = high + 1; end > 0; end -= WINDOW_BITS) {
    const width = min(WINDOW_BITS, end);
    let bits = input.peekAt(setAt + end - width) >> (64 - width);
    check((popcnt(bits) as i32) <= i);
    for (; bits !== 0; bits &= bits - 1) {
      i--;
      const value = low + i + (((end - 1 - (ctz(bits) as i32) - i) << lowBits) | values[i]);
      check(value < later);
      values[i] = value;
      later = value;
    }
  }
  check(i === 0);
  input.at = setAt + count + (slack >> lowBits);
}
