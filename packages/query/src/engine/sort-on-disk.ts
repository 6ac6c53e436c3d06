// An external merge sort: sorted batches go to temporary files once they no longer fit in memory, and are then merged.
import { mergeSorted } from '@vedic/common';
import { UnnamedFile } from './unnamed-file.js';

const BLOCK_BYTES = 1 << 16;
/** So many files of a size are merged into one, which bounds the files that are open and the blocks in memory. */
const FAN_IN = 16;

export interface SortPlan<T> {
  compare: (a: T, b: T) => number;
  /** Roughly what a record takes in memory. */
  bytesOf: (record: T) => number;
  /** No file is made until the records take this much memory. */
  batchBytes: number;
  encode: (records: T[]) => Buffer;
  decode: (block: Buffer) => T[];
}

export interface SortedBatch<T> {
  records: Iterable<T>;
  bytes: number;
}

/** For records that survive JSON. */
export const AS_JSON = {
  encode: (records: unknown[]): Buffer => Buffer.from(JSON.stringify(records)),
  decode: <T>(block: Buffer): T[] => JSON.parse(block.toString()) as T[],
};

function* inGroups<T>(records: Iterable<T>, bytesOf: (record: T) => number, most: number): Generator<[T[], number]> {
  let [group, bytes] = [[] as T[], 0];
  for (const record of records) {
    group.push(record);
    if ((bytes += bytesOf(record)) < most) continue;
    yield [group, bytes];
    [group, bytes] = [[], 0];
  }
  if (group.length > 0) yield [group, bytes];
}

/** Sorted records in a file, in blocks. `level` is how many times they have been merged from other files. */
class Pile<T> {
  readonly file = new UnnamedFile();
  /** Where each block starts, with one more for the end. */
  private readonly starts = [0];

  constructor(
    private readonly plan: SortPlan<T>,
    readonly level: number,
  ) {}

  write(records: Iterable<T>): void {
    for (const [block] of inGroups(records, this.plan.bytesOf, BLOCK_BYTES)) {
      this.file.append(this.plan.encode(block));
      this.starts.push(this.file.size);
    }
  }

  *[Symbol.iterator](): Generator<T> {
    const { file, starts, plan } = this;
    for (let block = 1; block < starts.length; block++) yield* plan.decode(file.read(starts[block - 1], starts[block]));
  }
}

export function* mergeOnDisk<T>(batches: Iterable<SortedBatch<T>>, plan: SortPlan<T>): Generator<T> {
  const piles: Pile<T>[] = [];
  const pileUp = (sequences: Iterable<T>[], level: number): void => {
    piles.push(new Pile(plan, level));
    piles.at(-1)!.write(mergeSorted(sequences, plan.compare));
  };
  try {
    let [held, heldBytes] = [[] as Iterable<T>[], 0];
    for (const { records, bytes } of batches) {
      held.push(records);
      if ((heldBytes += bytes) < plan.batchBytes) continue;
      pileUp(held, 0);
      [held, heldBytes] = [[], 0];
      for (let level = 0; piles.at(-FAN_IN)?.level === level; level++) {
        pileUp(piles.slice(-FAN_IN), level + 1);
        for (const pile of piles.splice(-FAN_IN - 1, FAN_IN)) pile.file.close();
      }
    }
    yield* mergeSorted([...piles, ...held], plan.compare);
  } finally {
    for (const pile of piles) pile.file.close();
  }
}

export function sortOnDisk<T>(records: Iterable<T>, plan: SortPlan<T>): Generator<T> {
  function* batches(): Generator<SortedBatch<T>> {
    for (const [batch, bytes] of inGroups(records, plan.bytesOf, plan.batchBytes))
      yield { records: batch.sort(plan.compare), bytes };
  }
  return mergeOnDisk(batches(), plan);
}
