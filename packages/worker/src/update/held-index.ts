import { manifestHash, VedicError } from '@vedic/common';
import { Snapshot, type Segment } from '@vedic/segment';

/** Tasks read an index from front to back, so they need little cache. */
export const CACHE_BYTES = 24 << 20;

/** Opens the index that a job began with, for the length of one task. */
export async function withHeld<T>(path: string, held: string, use: (snapshot: Snapshot) => T | Promise<T>): Promise<T> {
  const snapshot = Snapshot.open(path, CACHE_BYTES);
  try {
    if (manifestHash(snapshot.manifest) === held) return await use(snapshot);
    throw new VedicError('OUTPUT_CONFLICT', `The index in ${path} was replaced during this update. Run it again.`);
  } finally {
    snapshot.close();
  }
}

export function segmentOf({ segments }: Snapshot, id: string): Segment {
  return segments.find(({ info }) => info.id === id)!;
}
