import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ByteReader, ByteWriter } from '@vedic/common';
import { property } from '../support/seeded.js';
import {
  eliasFanoBits,
  readEliasFano,
  readFields,
  readIncreasing,
  writeEliasFano,
  writeFields,
  writeIncreasing,
} from './kernel.js';

test('varints hold every safe integer, at each power of two and beside it', () => {
  const values = Array.from({ length: 54 }, (_, power) => [-1, 0, 1].map((step) => 2 ** power + step))
    .flat()
    .filter(Number.isSafeInteger);
  const out = new ByteWriter(1);
  for (const value of values) {
    const before = out.length;
    out.varint(value);
    assert.equal(out.length - before, Math.ceil(value.toString(2).length / 7));
    out.signed(value);
    out.signed(0 - value);
  }
  const input = new ByteReader(out.written());
  for (const value of values)
    assert.deepEqual([input.varint(), input.signed(), input.signed()], [value, value, 0 - value]);
  assert.ok(input.done);
});

test('a record that ends inside a number or a field is damage', () => {
  const out = new ByteWriter();
  out.varint(2 ** 50);
  out.string('Hagåtña');
  for (let length = 0; length < out.length; length++) {
    const input = new ByteReader(out.bytes.subarray(0, length));
    assert.throws(() => [input.varint(), input.string()], { code: 'INDEX_DAMAGED' });
  }
});

const binary = (value, width) => (width === 0 ? '' : value.toString(2).padStart(width, '0'));

/** Each code as its textbook definition, in a string of ones and zeros. */
const CODES = {
  write: binary,
  gamma: (value) => binary(value + 1, 2 * (value + 1).toString(2).length - 1),
  expGolomb: (value, low) => CODES.gamma(Math.floor(value / 2 ** low)) + binary(value % 2 ** low, low),
  bounded(value, range) {
    const width = range.toString(2).length - 1;
    const short = 2 ** (width + 1) - range;
    return value < short ? binary(value, width) : binary(value + short, width + 1);
  },
};

property('bit codes are the textbook ones, and read back at any alignment', 300, (random) => {
  const below = (limit) => random.pick([limit - 1, random.skewed(0, limit - 1), random.int(0, limit - 1)]);
  const fields = random.list(random.int(1, 40), () => {
    const width = random.int(0, 31);
    const range = Math.max(1, below(2 ** random.int(0, 30) + 1));
    return random.pick([
      ['write', below(2 ** width), width],
      ['gamma', below(2 ** Math.min(width, 30))],
      ['expGolomb', below(2 ** Math.min(width, 30)), random.int(0, 8)],
      ['bounded', below(range), range],
    ]);
  });
  const { bytes, bitLength } = writeFields(fields);
  const expected = fields.map(([code, value, parameter]) => CODES[code](value, parameter)).join('');
  assert.equal(
    [...bytes]
      .map((byte) => binary(byte, 8))
      .join('')
      .slice(0, bitLength),
    expected,
  );
  assert.deepEqual(readFields(bytes, fields), { values: fields.map(([, value]) => value), bitLength });
});

property('rising lists read back in both codes, from empty to full', 500, (random) => {
  const low = random.skewed(0, 2 ** 29);
  const high = low + random.skewed(0, 2 ** 29);
  const isFull = high - low < 500 && random.chance(0.3);
  const any = () => random.pick([low, high, random.int(low, high), low + random.skewed(0, high - low)]);
  const values = isFull
    ? random.list(high - low + 1, (i) => low + i)
    : [...new Set(random.list(random.skewed(0, 300), any))].sort((a, b) => a - b);
  const { bytes, bitLength } = writeIncreasing(values, low, high);
  assert.deepEqual(readIncreasing(bytes, values.length, low, high), { values, bitLength });
  if (isFull) assert.equal(bitLength, 0);
  if (values.length === 0) return;
  const quick = writeEliasFano(values, low, high);
  assert.equal(quick.bitLength, eliasFanoBits(values.length, low, high));
  assert.deepEqual(readEliasFano(quick.bytes, values.length, low, high), { values, bitLength: quick.bitLength });
});

test('the example in docs/internals/formats.md decodes as it says', () => {
  assert.deepEqual(readIncreasing(Buffer.from([0b100_11_11_0]), 3, 0, 7), { values: [2, 3, 7], bitLength: 7 });
});
