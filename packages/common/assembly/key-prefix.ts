import { BigEndian } from './byte-order';

export const PREFIX_BYTES = 8;

/** A key's first bytes as a number, filled up with zeros. Keys whose prefixes differ are in the order of those. */
export function prefixOf(key: usize, size: i32): u64 {
  assert(size > 0);
  return BigEndian.load(key) & (u64.MAX_VALUE << (8 * max(0, PREFIX_BYTES - size)));
}
