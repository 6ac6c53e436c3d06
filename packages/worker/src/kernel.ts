import { CURRENT_FORMAT, decodeReference, fillList, KernelPool, type Kernel } from '@vedic/common';
import type { Exports, Host } from './kernel.generated.js';

export type WorkerKernel = Kernel<Exports, Host>;

const { tokenRule } = CURRENT_FORMAT;
const kernels = new KernelPool<Exports, Host>('worker.wasm');

export function newHashSeed(): number {
  return Math.random() * 2 ** 31;
}

/** A kernel that can ask the tokenizer what it does not know. */
export function takeKernel(): WorkerKernel {
  const kernel = kernels.take();
  kernel.host = {
    classify: (code) => tokenRule.kindOf(code),
    normalise: (word, size, term) =>
      fillList(kernel, term, Buffer.from(tokenRule.normalise(kernel.range(word, size).toString()))),
    decodeReference: (spelling, size, characters) =>
      fillList(kernel, characters, decodeReference(kernel.range(spelling, size).toString('latin1'))),
  };
  return kernel;
}

export function giveBack(kernel: WorkerKernel): void {
  kernels.giveBack(kernel);
}
