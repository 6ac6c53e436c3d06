// Walks the title tables of all segments as one.
import { mergeSorted } from '@vedic/common';
import type { Segment, Snapshot } from '@vedic/segment';

/** A live page by its folded title. `run` is its first. */
export interface TitleEntry {
  key: Buffer;
  segment: Segment;
  run: number;
}

/** Searches that look at every title stop at this many blocks on each side, which is every title of a small wiki. */
const NEARBY_BLOCKS = 100;

function* entriesFrom(segment: Segment, start: Buffer, prefix: Buffer): Generator<TitleEntry> {
  for (const { block, index } of segment.titles.from(start)) {
    const [key, run] = [block.keyAt(index), block.columns[0][index]];
    if (!prefix.equals(key.subarray(0, prefix.length))) return;
    if (segment.isLive(run)) yield { key, segment, run };
  }
}

export function byKey(a: TitleEntry, b: TitleEntry): number {
  return a.key.compare(b.key) || a.segment.runs.timeline(a.run).pageId - b.segment.runs.timeline(b.run).pageId;
}

/** The key that the titles with this start have at theirs. Unlike a whole title's, it keeps a space at its end. */
export function prefixKey({ format }: Snapshot, prefix: string): Buffer {
  return Buffer.from(format.tokenRule.titleKey(`${prefix}x`).slice(0, -1));
}

/** In order of key, from `start` on. */
export function titlesStarting({ segments }: Snapshot, prefix: Buffer, start = prefix): Iterable<TitleEntry> {
  return mergeSorted(
    segments.map((segment) => entriesFrom(segment, start, prefix)),
    byKey,
  );
}

/** The entries near a key that `isWanted` takes, in no order. */
export function titlesAround({ segments }: Snapshot, key: string, isWanted: (key: string) => boolean): TitleEntry[] {
  const found: TitleEntry[] = [];
  for (const segment of segments) {
    const middle = segment.titles.findBlock(Buffer.from(key));
    const stop = Math.min(segment.titles.blocks, middle + NEARBY_BLOCKS);
    for (let number = Math.max(0, middle - NEARBY_BLOCKS); number < stop; number++) {
      const block = segment.titles.block(number);
      for (let index = 0; index < block.count; index++) {
        const [other, run] = [block.keyAt(index), block.columns[0][index]];
        if (isWanted(other.toString()) && segment.isLive(run)) found.push({ key: other, segment, run });
      }
    }
  }
  return found;
}
