// Sorts more records than fit in memory: in batches, which go to temporary files and are then merged.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { explainSystemError, mergeSorted } from '@vedic/common';

const BLOCK_CHARACTERS = 1 << 16;
/** So many files of a size are merged into one, which bounds the files that are open and the blocks in memory. */
const FAN_IN = 16;

/** Records in a file that has no name, so that it goes with the process however that ends. */
class Pile<T> {
  private readonly file: number;
  private readonly blockBytes: number[] = [];

  constructor(readonly level: number) {
    const name = path.join(os.tmpdir(), `vedic-sort-${crypto.randomUUID()}`);
    this.file = fs.openSync(name, 'wx+', 0o600);
    fs.unlinkSync(name);
  }

  write(records: Iterable<T>): void {
    let block = '';
    const flush = (): void => {
      const bytes = Buffer.from(`[${block.slice(1)}]`);
      fs.writeFileSync(this.file, bytes);
      this.blockBytes.push(bytes.length);
      block = '';
    };
    for (const record of records) if ((block += `,${JSON.stringify(record)}`).length >= BLOCK_CHARACTERS) flush();
    flush();
  }

  *read(): Generator<T> {
    let position = 0;
    for (const size of this.blockBytes) {
      const bytes = Buffer.allocUnsafe(size);
      position += fs.readSync(this.file, bytes, 0, size, position);
      yield* JSON.parse(bytes.toString()) as T[];
    }
  }

  close(): void {
    fs.closeSync(this.file);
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
        for (const pile of piles.splice(-FAN_IN - 1, FAN_IN)) pile.close();
      }
    }
    yield* mergeSorted([...readers(piles), batch.sort(compare)], compare);
  } catch (error) {
    throw explainSystemError(error, `a file for sorting in ${os.tmpdir()}`);
  } finally {
    for (const pile of piles) pile.close();
  }
}
