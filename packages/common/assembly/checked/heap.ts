// The heap of the checked build, which knows of every byte whether it belongs to a live block.
//
// For each granule of 16 bytes, one byte of the shadow says how many of them are in use. The shadow lies at the very
// start of memory, below the static data, so that following a null pointer is a fault too.
import { __alloc, __free } from 'rt/tlsf';

const GRANULE: usize = 16;
const SHADOW_BYTES: usize = ASC_MEMORY_BASE;

/** Memory past what the shadow covers goes unchecked. */
function isCovered(address: usize): bool {
  return address / GRANULE < SHADOW_BYTES;
}

function usedIn(address: usize): usize {
  return isCovered(address) ? load<u8>(address / GRANULE) : GRANULE;
}

function mark(block: usize, size: usize, isUsed: bool): void {
  for (let at: usize = 0; at < size && isCovered(block + at); at += GRANULE)
    store<u8>((block + at) / GRANULE, isUsed ? min<usize>(GRANULE, size - at) : 0);
}

/** A block's size stands in the granule before it, which also keeps it apart from its neighbour. */
function sizeOf(block: usize): usize {
  return load<usize>(block - GRANULE);
}

export function alloc(size: usize): usize {
  const block = __alloc(GRANULE + size) + GRANULE;
  store<usize>(block - GRANULE, size);
  mark(block, size, true);
  return block;
}

export function free(block: usize): void {
  if (block < __heap_base) return;
  mark(block, sizeOf(block), false);
  __free(block - GRANULE);
}

/** Always moves the block, so that an address kept from before is caught. */
export function realloc(block: usize, size: usize): usize {
  const moved = alloc(size);
  memory.copy(moved, block, min(size, sizeOf(block)));
  free(block);
  return moved;
}

/** scripts/kernels/check-accesses.js puts a call of this before every load and store. */
export function checkAccess(address: usize, size: usize): void {
  const end = address + size;
  if (size === 0 || (address >= SHADOW_BYTES && end <= __heap_base)) return;
  for (let granule = address & ~(GRANULE - 1); granule < end; granule += GRANULE)
    assert(usedIn(granule) >= min<usize>(GRANULE, end - granule), 'an access lies outside every live block');
}
