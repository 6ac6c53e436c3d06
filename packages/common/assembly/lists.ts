// Growing lists over plain memory. Every list has spare bytes after it, so that loops may read and write whole vectors
// past an end. Only the checked build runs the assertions, and holds each load and store to its allocation.
const SPARE_BYTES = 32;

/** A pointer to 32-bit integers. */
@unmanaged
export class Ints {
  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(this.address(index));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + ((index as usize) << 2);
  }

  @inline
  from(index: i32): Ints {
    return changetype<Ints>(this.address(index));
  }

  /** Sets the first `count` to 0 or -1. */
  @inline
  fill(value: i32, count: i32): Ints {
    assert((value === 0 || value === -1) && count >= 0);
    memory.fill(changetype<usize>(this), value as u8, (count as usize) << 2);
    return this;
  }

  /** Zeroes the first `count`, and up to seven more. On short lists it beats `fill`, which calls into the runtime. */
  @inline
  zero(count: i32): Ints {
    for (let at = this.address(0), end = this.address(count); at < end; at += 32) {
      v128.store(at, i32x4.splat(0));
      v128.store(at, i32x4.splat(0), 16);
    }
    return this;
  }

  @inline
  copy(source: Ints, count: i32): void {
    assert(count >= 0);
    memory.copy(changetype<usize>(this), changetype<usize>(source), (count as usize) << 2);
  }

  /** Index of the first of the sorted values in `[from, to)` that is at least `target`, or `to`. */
  lowerBound(from: i32, to: i32, target: i32): i32 {
    while (from < to) {
      const middle = (from + to) >> 1;
      if (this[middle] < target) from = middle + 1;
      else to = middle;
    }
    return from;
  }
}

/** A pointer to 64-bit floats. */
@unmanaged
export class Floats {
  @inline
  @operator('[]')
  get(index: i32): f64 {
    return load<f64>(this.address(index));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: f64): void {
    store<f64>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + ((index as usize) << 3);
  }

  /** How many of the first `count` values, which are sorted and at least one, are no higher than `target`. */
  countUpTo(count: i32, target: f64): i32 {
    assert(count > 0);
    let low = 0;
    // A binary search without branches, which the processor would mispredict.
    for (let left = count; left > 1; left -= left >> 1) low += select(left >> 1, 0, this[low + (left >> 1)] <= target);
    return low + ((this[low] <= target) as i32);
  }
}

export function allocateInts(count: i32): Ints {
  assert(count >= 0 && count < 1 << 30);
  return changetype<Ints>(heap.alloc(((count as usize) << 2) + SPARE_BYTES));
}

export function allocateFloats(count: i32): Floats {
  return changetype<Floats>(allocateInts(2 * count));
}

function grownCapacity(capacity: i32, needed: i32): i32 {
  return max(needed, capacity + min(capacity, 16 << 20));
}

@unmanaged
export class IntList {
  /** Replaced when the list grows. */
  items: Ints = allocateInts(0);
  length: i32 = 0;
  private capacity: i32 = 0;

  @inline
  get(index: i32): i32 {
    assert(index >= 0 && index < this.length);
    return this.items[index];
  }

  /** Makes room for `capacity` items in all. The new room is not initialised. */
  @inline
  ensure(capacity: i32): Ints {
    assert(capacity >= 0);
    if (capacity > this.capacity) this.grow(capacity);
    return this.items;
  }

  /** Lengthens the list with zeros, if it is shorter. */
  @inline
  extend(length: i32): Ints {
    if (length > this.length) {
      this.ensure(length)
        .from(this.length)
        .fill(0, length - this.length);
      this.length = length;
    }
    return this.items;
  }

  @inline
  push(value: i32): void {
    const length = this.length;
    assert(length >= 0 && length <= this.capacity);
    const items = this.ensure(length + 1);
    items[length] = value;
    this.length = length + 1;
  }

  private grow(needed: i32): void {
    this.capacity = grownCapacity(this.capacity, needed);
    const bytes = ((this.capacity as usize) << 2) + SPARE_BYTES;
    this.items = changetype<Ints>(heap.realloc(changetype<usize>(this.items), bytes));
  }
}

/** A list of objects. */
@unmanaged
export class List<T> extends IntList {
  @inline
  at(index: i32): T {
    return changetype<T>(this.get(index));
  }

  add(item: T): void {
    this.push(changetype<i32>(item));
  }

  /** Moves an item to an earlier place, and those between one place back. */
  moveUp(from: i32, to: i32): void {
    assert(to >= 0 && to <= from);
    const items = this.items;
    const moved = this.get(from);
    for (; from > to; from--) items[from] = items[from - 1];
    items[to] = moved;
  }

  /** Adds an item to a list that is in order of `key`, after those of the same key. */
  insertBy(item: T, key: (item: T) => f64): void {
    this.add(item);
    this.settle(this.length - 1, key);
  }

  /** An insertion sort, which is quick on a list that is nearly in order. */
  sortBy(key: (item: T) => f64): void {
    for (let index = 1; index < this.length; index++) this.settle(index, key);
  }

  private settle(index: i32, key: (item: T) => f64): void {
    const own = key(this.at(index));
    let place = index;
    while (place > 0 && key(this.at(place - 1)) > own) place--;
    this.moveUp(index, place);
  }
}

@unmanaged
export class ByteList {
  data: usize = heap.alloc(SPARE_BYTES);
  length: i32 = 0;
  private capacity: i32 = 0;

  /** Makes room for `extra` more bytes, and returns where they go. */
  @inline
  reserve(extra: i32): usize {
    assert(extra >= 0 && this.length >= 0 && this.length + extra >= 0);
    if (this.length + extra > this.capacity) this.grow(this.length + extra);
    return this.data + this.length;
  }

  /** Empties the list, and returns room for the `size` bytes that it will then hold. */
  refill(size: i32): usize {
    this.length = 0;
    this.reserve(size);
    this.length = size;
    return this.data;
  }

  @inline
  byte(value: i32): void {
    store<u8>(this.reserve(1), value);
    this.length++;
  }

  @inline
  varint(value: u32): void {
    let at = this.reserve(5);
    for (; value > 127; value >>= 7) store<u8>(at++, value | 128);
    store<u8>(at, value);
    this.length = (at + 1 - this.data) as i32;
  }

  longVarint(value: u64): void {
    let at = this.reserve(10);
    for (; value > 127; value >>= 7) store<u8>(at++, value | 128);
    store<u8>(at, value);
    this.length = (at + 1 - this.data) as i32;
  }

  /** The sign is the lowest bit. */
  signed(value: i64): void {
    this.longVarint((abs(value) << 1) | ((value < 0) as i64));
  }

  /** Little-endian. */
  @inline
  fixed(value: u64, width: i32): void {
    assert(width >= 0 && width <= 8);
    store<u64>(this.reserve(8), value);
    this.length += width;
  }

  @inline
  raw(source: usize, size: i32): void {
    const target = this.reserve(size);
    if (size > 256) memory.copy(target, source, size);
    else for (let i = 0; i < size; i += 16) v128.store(target + i, v128.load(source + i));
    this.length += size;
  }

  sized(source: usize, size: i32): void {
    this.varint(size);
    this.raw(source, size);
  }

  private grow(needed: i32): void {
    this.capacity = grownCapacity(this.capacity, needed);
    this.data = heap.realloc(this.data, this.capacity + SPARE_BYTES);
  }
}

@unmanaged
export class ByteCursor {
  at: usize = 0;

  @inline
  varint(): i32 {
    let at = this.at;
    let byte = load<i8>(at++) as i32;
    let value = byte & 127;
    for (let shift = 7; byte < 0; shift += 7) {
      byte = load<i8>(at++);
      value |= (byte & 127) << shift;
    }
    this.at = at;
    return value;
  }

  @inline
  longVarint(): i64 {
    let byte = load<i8>(this.at++) as i64;
    let value = byte & 127;
    for (let shift: i64 = 7; byte < 0; shift += 7) {
      byte = load<i8>(this.at++);
      value |= (byte & 127) << shift;
    }
    return value;
  }

  @inline
  signed(): i64 {
    const coded = this.longVarint();
    return coded & 1 ? -(coded >> 1) : coded >> 1;
  }

  /** Passes over `size` bytes and returns where they start. */
  @inline
  skip(size: i32): usize {
    assert(size >= 0);
    this.at += size;
    return this.at - size;
  }
}

/** How many of the first `most` bytes two ranges share. */
export function sharedLength(a: usize, b: usize, most: i32): i32 {
  for (let shared = 0; shared < most; shared += 16) {
    const different = i8x16.bitmask(i8x16.ne(v128.load(a + shared), v128.load(b + shared)));
    if (different !== 0) return min(most, shared + ctz(different));
  }
  return most;
}

/** Compares two ranges byte by byte. Terms are sorted in this order everywhere. */
export function compareBytes(a: usize, aSize: i32, b: usize, bSize: i32): i32 {
  const most = min(aSize, bSize);
  const shared = sharedLength(a, b, most);
  return shared < most ? (load<u8>(a + shared) as i32) - (load<u8>(b + shared) as i32) : aSize - bSize;
}
