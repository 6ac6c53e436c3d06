import type { InputPrint } from '@vedic/common';
import { MIB } from '../settings.js';

/** A small build is cut into about this many ranges, and a large one into ranges of the largest size. */
const RANGES = 16;
const MAX_UNPACKED_BYTES = 256 * MIB;
/** No range is more than this share of what is left, unless that is less than the smallest share of a full one. */
const SHARE_OF_REST = 0.4;
const SMALLEST_SHARE = 0.25;

/** About how many bytes of a history unpack from one. */
export const EXPANSION = { plain: 1, gz: 4, bz2: 8, zst: 64, zip: 5, lzma: 64, xz: 64, '7z': 64 };

/** Each range costs a task, and one of bzip2 also unpacks the first block of the next. */
const LEAST_BYTES = { plain: 32 * MIB, bz2: 2 * MIB };

/** The stored bytes of a full range, in a build of so many bytes of XML. */
export function rangeBytesFor(container: 'plain' | 'bz2', unpackedBytes: number): number {
  const unpacked = Math.min(unpackedBytes / RANGES, MAX_UNPACKED_BYTES);
  return Math.max(LEAST_BYTES[container], unpacked / EXPANSION[container]);
}

/**
 * Cuts a file into ranges of at most `rangeBytes`, and returns their edges. If it `tapers` they get smaller towards its
 * end, so that the threads finish together.
 */
export function cutRanges(bytes: number, rangeBytes: number, tapers: boolean): number[] {
  const ends: number[] = [];
  let total = 0;
  do {
    const share = tapers ? SHARE_OF_REST * (bytes / rangeBytes - total) : 1;
    ends.push((total += Math.max(SMALLEST_SHARE, Math.min(1, share))));
  } while (total < bytes / rangeBytes);
  return [0, ...ends.slice(0, -1).map((end) => Math.floor((bytes * end) / total)), bytes];
}

/** About how many tasks will read a file, as far as its name tells before it is looked at. */
export function expectedTasks({ name, bytes = 0 }: InputPrint): number {
  const expansion = Object.entries(EXPANSION).find(([container]) => name.endsWith(`.${container}`))?.[1] ?? 1;
  return Math.floor((bytes * expansion) / MAX_UNPACKED_BYTES);
}
