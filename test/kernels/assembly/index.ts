// A kernel with planted faults, and one of each thing that crosses the boundary.
@unmanaged
export class Pair {
  first: f64 = 0.5;
  other: Pair | null = null;
  private hidden: i32 = 0;
}

declare function confirm(isSure: bool, pair: Pair): bool;

export function ask(isSure: bool): Pair | null {
  const pair = new Pair();
  return confirm(isSure, pair) ? pair : null;
}

export function readAt(size: i32, offset: i32): i32 {
  return load<i32>(heap.alloc(size) + offset);
}

export function storeVectorAt(size: i32, offset: i32): void {
  v128.store(heap.alloc(size) + offset, i32x4.splat(1));
}

export function copy(size: i32, copied: i32): void {
  memory.copy(heap.alloc(copied), heap.alloc(size), copied);
}

export function readAfterGrowing(): i32 {
  const block = heap.alloc(4);
  heap.realloc(block, 8);
  return load<i32>(block);
}

export function firstOf(pair: Pair): f64 {
  assert(pair.first > 0, 'the first is positive');
  return pair.first;
}
