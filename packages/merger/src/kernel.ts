import {
  framesInRange,
  KernelPool,
  readFrame,
  type Address,
  type BlockRef,
  type Kernel,
  type KernelHost,
  type TaskContext,
} from '@vedic/common';

/** See ../assembly/index.ts. */
interface MergerExports {
  clearBlocks(): void;
  boundRoom(isUpper: boolean, size: number): Address;
  addBlock(runBase: number): void;
  frameRoom(block: number, size: number): Address;
  combineBlocks(): void;
  startLists(runs: number, blockWidth: number, chunkSize: number, averageLength: number): void;
  defineCode(id: number, word: number, length: number): void;
  mergeBlocks(): void;
  termCount(): number;
  positionBitCount(): number;
}

export type MergerKernel = Kernel<MergerExports>;

const kernels = new KernelPool<MergerExports>('merger.wasm');

export interface BlockRange {
  folder: string;
  blocks: BlockRef[];
  /** Keys in hex, as in a merge task. */
  from: string;
  to: string | null;
}

/** Lends `use` a kernel that stands at the first record in range of each block. `use` adds its own calls to `host`. */
export function withBlocks<T>(
  range: BlockRange,
  context: TaskContext,
  use: (kernel: MergerKernel, host: KernelHost) => T,
): T {
  const { folder, blocks } = range;
  const [from, to] = [range.from, range.to ?? ''].map((hex) => Buffer.from(hex, 'hex'));
  const unread = blocks.map((block) => framesInRange(folder, block, from, to).reverse());
  const kernel = kernels.take();
  let done = 0;
  kernel.host = {
    readFrame(block) {
      const offset = unread[block].pop();
      if (offset === undefined) return false;
      const room = (size: number): Buffer => kernel.range(kernel.call.frameRoom(block, size), size);
      const frame = readFrame(folder, blocks[block].file, offset, room);
      context.progress((done += frame.length), null);
      return true;
    },
  };
  kernel.call.clearBlocks();
  kernel.put(kernel.call.boundRoom(false, from.length), from);
  kernel.put(kernel.call.boundRoom(true, to.length), to);
  for (const { runBase } of blocks) kernel.call.addBlock(runBase);
  const result = use(kernel, kernel.host);
  kernels.giveBack(kernel);
  return result;
}
