import {
  fillList,
  framesInRange,
  KernelPool,
  perKernel,
  readFrame,
  type BlockRef,
  type Kernel,
  type TaskContext,
} from '@vedic/common';
import { BlockMergeView, MergeView, type Exports, type Host } from './kernel.generated.js';

export type MergerKernel = Kernel<Exports, Host>;

export const kernels = new KernelPool<Exports, Host>('merger.wasm');
const mergeOf = perKernel((kernel: MergerKernel) => new MergeView(kernel, kernel.call.newMerge()));

export interface BlockRange {
  folder: string;
  blocks: BlockRef[];
  /** Keys in hex, as in a merge task. */
  from: string;
  to: string | null;
}

/** Lends `use` a merge that stands at the first record in range of each block. `use` adds its own calls to the host. */
export function withBlocks<T>(
  range: BlockRange,
  context: TaskContext,
  use: (kernel: MergerKernel, merge: MergeView) => T,
): T {
  const { folder, blocks } = range;
  const [from, to] = [range.from, range.to ?? ''].map((hex) => Buffer.from(hex, 'hex'));
  const unread = blocks.map((block) => framesInRange(folder, block, from, to));
  const kernel = kernels.take();
  const merge = mergeOf(kernel);
  let done = 0;
  kernel.host.readFrame = (block, frame) => {
    const offset = unread[block].next().value;
    if (offset === undefined) return false;
    const room = (size: number): Buffer => kernel.range(kernel.call.refill(frame, size), size);
    context.progress((done += readFrame(folder, blocks[block].file, offset, room).length), null);
    return true;
  };
  const bounds = new BlockMergeView(kernel, merge.blocks);
  fillList(kernel, bounds.lower, from);
  fillList(kernel, bounds.upper, to);
  kernel.call.clearBlocks(merge.pointer);
  for (const { runBase, editBase } of blocks) kernel.call.addBlock(merge.pointer, runBase, editBase);
  const result = use(kernel, merge);
  kernels.giveBack(kernel);
  return result;
}
