// Ranges of IP addresses, as people type them.
import { addressOf } from '@vedic/common';
import { usage } from '../options.js';

/** Both ends are included, and have 4 bytes each or 16. */
export interface AddressRange {
  first: Uint8Array;
  last: Uint8Array;
}

function network(address: Uint8Array, prefixBits: number): AddressRange {
  const free = (byte: number): number => 0xff >> Math.max(0, Math.min(8, prefixBits - 8 * byte));
  return { first: address.map((value, i) => value & ~free(i)), last: address.map((value, i) => value | free(i)) };
}

/** Null for a name. One address is a range of one. */
export function rangeOf(typed: string): AddressRange | null {
  const text = typed.replace(/^\[(.*)\]$/, '$1');
  const starred = /^((?:\d{1,3}\.){1,3})\*(?:\.\*){0,2}$/.exec(text)?.[1].split('.').slice(0, -1);
  if (starred) {
    const address = addressOf([...starred, 0, 0, 0].slice(0, 4).join('.'));
    return address && network(address, 8 * starred.length);
  }
  const [, start = '', sign, rest] = /^([^ /–-]+)(?: ?([/–-]) ?(.*))?$/.exec(text) ?? [];
  const first = addressOf(start);
  if (!first) return null;
  if (!sign) return { first, last: first };
  if (sign === '/') {
    if (/^\d+$/.test(rest) && Number(rest) <= 8 * first.length) return network(first, Number(rest));
    throw usage('user', `The range "${text}" needs a number from 0 to ${8 * first.length} after its slash.`);
  }
  const last = addressOf(rest);
  if (!last) return null;
  if (last.length === first.length && Buffer.compare(first, last) <= 0) return { first, last };
  throw usage('user', `The range "${text}" must go from a lower address to a higher one of the same kind.`);
}

export function isInRange(address: Uint8Array, { first, last }: AddressRange): boolean {
  return address.length === first.length && Buffer.compare(first, address) <= 0 && Buffer.compare(address, last) <= 0;
}
