// The edits or runs that have one label, in rising order. The merger's label-writer.ts is the writer.
//
//   list  = nothing                  if it has one number, which stands in the table in place of its bytes
//         | increasing(numbers)      if it has at most NUMBERS_PER_CHUNK
//         | chunk...
//   chunk = varint(last - low), signed(newest time), varint(newest - oldest), sized(increasing(all but the last))
//
// A chunk's low is one past the last number of the chunk before. Its times let a reader find the newest edits, or those
// of a period, without decoding the rest. Lists of runs have 0 for them. An only number is given as its
// step from the last such in its block of the table, doubled, with the sign in bit 0.
import { BitReader } from '../codecs/bits.js';
import { ByteReader, NO_BYTES } from '../codecs/bytes.js';
import { damaged } from '../errors.js';
import { NUMBERS_PER_CHUNK } from './constants.js';

export class NumberChunk {
  constructor(
    readonly count: number,
    /** No number lies outside these. */
    readonly low: number,
    readonly high: number,
    /** No edit's time lies outside these. They are infinite in a list of one chunk. */
    readonly oldest: number,
    readonly newest: number,
    private readonly bits: BitReader,
    private readonly endsAtHigh: boolean,
  ) {
    if (high - low + 1 < count) throw damaged('a list has more numbers than its range');
  }

  /** Writes the numbers to the start of `target`. */
  read(target: Int32Array = new Int32Array(this.count)): Int32Array {
    const known = Number(this.endsAtHigh);
    this.bits.rewind();
    this.bits.increasing(target, 0, this.count - known, this.low, this.high - known);
    if (this.endsAtHigh) target[this.count - 1] = this.high;
    return target;
  }
}

export class NumberList {
  constructor(
    readonly count: number,
    /** Every number is below this. */
    private readonly limit: number,
    /** The list's only number, or a function that reads its bytes. */
    private readonly content: number | (() => Buffer),
  ) {
    if (count < 1 || count > limit) throw damaged('a list has an impossible length');
  }

  chunks(): NumberChunk[] {
    const { count, limit, content } = this;
    if (typeof content === 'number') {
      if (content < 0 || content >= limit) throw damaged('a list has a number that is out of range');
      return [new NumberChunk(1, content, content, -Infinity, Infinity, new BitReader(NO_BYTES, 0, 0), true)];
    }
    const bytes = content();
    if (count <= NUMBERS_PER_CHUNK)
      return [new NumberChunk(count, 0, limit - 1, -Infinity, Infinity, new BitReader(bytes, 0, bytes.length), false)];
    const chunks: NumberChunk[] = [];
    for (let left = count, low = 0, input = new ByteReader(bytes); left > 0; left -= NUMBERS_PER_CHUNK) {
      const high = low + input.varint();
      const newest = input.signed();
      const oldest = newest - input.varint();
      const bits = new BitReader(bytes, input.skip(input.varint()), input.at);
      if (high >= limit) throw damaged('a list has a number that is out of range');
      chunks.push(new NumberChunk(Math.min(left, NUMBERS_PER_CHUNK), low, high, oldest, newest, bits, true));
      low = high + 1;
    }
    return chunks;
  }

  all(): Int32Array {
    const chunks = this.chunks();
    const numbers = new Int32Array(this.count);
    chunks.forEach((chunk, number) => chunk.read(numbers.subarray(number * NUMBERS_PER_CHUNK)));
    return numbers;
  }
}
