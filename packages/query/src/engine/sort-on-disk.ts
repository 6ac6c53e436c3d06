// Sorts more records than fit in memory: in batches, which go to temporary files and are then merged.
import { mergeSorted } from '@vedic/common';
import { UnnamedFile } from './unnamed-file.js';

const BLOCK_CHARACTERS = 1 << 16;
/** So many files of a size are merged into one, which bounds the files that are open and the blocks in memory. */
const FAN_IN = 16;

/** Records in a file, as blocks of JSON. */
class Pile<T> {
  readonly file = new UnnamedFile();
  /** Where each block starts, with one more for the end. */
  private readonly starts = [0];

  constructor(readonly level: number) {}

  write(records: Iterable<T>): void {
    let block = '';
    const flush = (): void => {
      this.file.append(Buffer.from(`[${block.slice(1)}]`));
      this.starts.push(this.file.size);
      block = '';
    };
    for (const record of records) if ((block += `,${JSON.stringify(record)}`).length >= BLOCK_CHARACTERS) flush();
    flush();
  }

  *read(): Generator<T> {
    const { file, starts } = this;
    for (let block = 1; block < starts.length; block++)
      yield* JSON.parse(file.read(starts[block - 1], starts[block]).toString()) as T[];
  }
}

export interface SortPlan<T> {
  compare: (a: T, b: T) => number;
  /** Roughly what a record takes in memory. */
  bytesOf: (record: T) => number;
  batchBytes: number;
}

/** The records must survive JSON. No file is made if they fit in one batch. */
export function* sortOnDisk<T>(records: Iterable<T>, { compare, bytesOf, batchBytes }: SortPlan<T>): Generator<T> {
  const piles: Pile<T>[] = [];
  const pileUp = (sorted: Iterable<T>, level: number): void => {
    piles.push(new Pile(level));
    piles.at(-1)!.write(sorted);
  };
  const readers = (some: Pile<T>[]): Iterable<T>[] => some.map((pile) => pile.read());
  try {
    let [batch, bytes] = [[] as T[], 0];
    for (const record of records) {
      batch.push(record);
      if ((bytes += bytesOf(record)) < batchBytes) continue;
      pileUp(batch.sort(compare), 0);
      [batch, bytes] = [[], 0];
      for (let level = 0; piles.at(-FAN_IN)?.level === level; level++) {
        pileUp(mergeSorted(readers(piles.slice(-FAN_IN)), compare), level + 1);
        for (const pile of piles.splice(-FAN_IN - 1, FAN_IN)) pile.file.close();
      }
    }
    yield* mergeSorted([...readers(piles), batch.sort(compare)], compare);
  } finally {
    for (const pile of piles) pile.file.close();
  }
}
