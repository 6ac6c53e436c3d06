// A kernel that offers the product's writers and readers one call at a time. ../kernel.ts is the other side.
import { BitReader } from '../../../packages/common/assembly/bit-reader';
import { BitWriter } from '../../../packages/common/assembly/bits';
import { HuffmanEncoder, VectorWriter } from '../../../packages/common/assembly/block-vector';
import { readEliasFano, writeEliasFano } from '../../../packages/common/assembly/elias-fano';
import { ByteList, IntList, Ints } from '../../../packages/common/assembly/lists';
import { SortedBlockWriter } from '../../../packages/common/assembly/sorted-table';
import { VectorReader } from '../../../packages/common/assembly/vector-reader';

export { extrasAfter } from '../../../packages/common/assembly/block-vector';
export { eliasFanoBits } from '../../../packages/common/assembly/elias-fano';
export { boundOf, highestFrequency, impactOf } from '../../../packages/common/assembly/impact';

const input = new ByteList();
const out = new BitWriter();
const vector = new VectorWriter();
const codes = new HuffmanEncoder();
const reader = new BitReader();
const vectors = new VectorReader();
const values = new IntList();
const sorted = new SortedBlockWriter();

export function inputRoom(size: i32): usize {
  return input.refill(size);
}

export function startBits(): void {
  out.clear();
}

export function bitLength(): i32 {
  return out.bitLength;
}

export function endBits(): ByteList {
  return out.pad();
}

export function write(value: i32, width: i32): void {
  out.write(value, width);
}

export function gamma(value: i32): void {
  out.gamma(value);
}

export function expGolomb(value: i32, lowBits: i32): void {
  out.expGolomb(value, lowBits);
}

export function bounded(value: i32, range: i32): void {
  out.bounded(value, range);
}

export function increasing(low: i32, high: i32): void {
  out.increasing(changetype<Ints>(input.data), 0, input.length >> 2, low, high);
}

export function eliasFano(low: i32, high: i32): void {
  writeEliasFano(out, changetype<Ints>(input.data), input.length >> 2, low, high);
}

export function splitVector(width: i32, length: i32): i32 {
  vector.shape(width, length);
  vector.split(changetype<Ints>(input.data), 0, input.length >> 2);
  return vector.ids.length;
}

export function vectorNumber(index: i32): i32 {
  return vector.ids.items[index];
}

export function resetCodes(blockWidth: i32): void {
  codes.reset(blockWidth);
}

export function defineCode(id: i32, word: i32, length: i32): void {
  codes.define(id, word, length);
}

export function writeBlock(id: i32): void {
  codes.write(out, id);
}

export function addKey(): void {
  sorted.addKey(input.data, input.length);
}

export function addValue(column: i32, value: f64): void {
  (column === 0 ? sorted.first : column === 1 ? sorted.second : sorted.third).longVarint(value as u64);
}

export function endSortedBlock(): ByteList {
  return sorted.finish();
}

export function startReading(): void {
  reader.use(input);
  reader.at = 0;
}

export function bitsRead(): i32 {
  return reader.at;
}

/** Codes go by their place in the list of ../kernel.ts. */
export function readField(code: i32, parameter: i32): i32 {
  if (code < 2) return code === 0 ? reader.read(parameter) : reader.gamma();
  return code === 2 ? reader.expGolomb(parameter) : reader.bounded(parameter);
}

export function readIncreasing(count: i32, low: i32, high: i32): Ints {
  reader.increasing(values.ensure(count), 0, count, low, high);
  return values.items;
}

export function readEliasFanoList(count: i32, low: i32, high: i32): Ints {
  readEliasFano(reader, values.ensure(count), count, low, high);
  return values.items;
}

export function openVectors(blockWidth: i32): void {
  vectors.open(input.data, input.length, blockWidth);
}

export function readVector(length: i32): Ints {
  vectors.read(reader, length, values.ensure(length).fill(0, length));
  return values.items;
}
