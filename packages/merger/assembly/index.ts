// What the merger's kernel offers its host, which keeps one Merge for as long as it keeps the kernel.
import { ByteList } from '../../common/assembly/lists';
import { Merge } from './merge';

/** Returns where the host is to put the list's new contents. */
export function refill(list: ByteList, size: i32): usize {
  return list.refill(size);
}

export function newMerge(): Merge {
  return new Merge();
}

export function clearBlocks(merge: Merge): void {
  merge.blocks.clear();
}

export function addBlock(merge: Merge, runBase: i32): void {
  merge.blocks.addBlock(runBase);
}

export function combineBlocks(merge: Merge): void {
  merge.combine();
}

export function startLists(merge: Merge, runs: i32, blockWidth: i32, chunkSize: i32, averageLength: f64): void {
  merge.lists.start(runs, blockWidth, chunkSize, averageLength);
}

export function defineCode(merge: Merge, id: i32, word: i32, length: i32): void {
  merge.lists.codes.define(id, word, length);
}

export function mergeBlocks(merge: Merge): void {
  merge.writeFinal();
}
