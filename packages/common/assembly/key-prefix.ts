import { BigEndian } from './byte-order';

export const PREFIX_BYTES = 8;

/** A key's first eight bytes as a number, padded with zeros. Where two prefixes differ, they order their keys. */
export function prefixOf(key: usize, size: i32): u64 {
  assert(size > 0);
  return BigEndian.load(key) & (u64.MAX_VALUE << (8 * max(0, PREFIX_BYTES - size)));
}
