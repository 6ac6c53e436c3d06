import { fillList, perKernel, type Pointer } from '@vedic/common';
import type { Segment } from '@vedic/segment';
import { StoredRunView } from './kernel.generated.js';
import type { WorkerKernel } from './kernel.js';

const storedRunOf = perKernel((kernel: WorkerKernel) => new StoredRunView(kernel, kernel.call.newStoredRun()));

function bytesOf(list: Int32Array): Buffer {
  return Buffer.from(list.buffer, list.byteOffset, list.byteLength);
}

/** Copies the text and the weave of a run into a kernel, in place of the last. */
export function putRun(kernel: WorkerKernel, { texts }: Segment, run: number): Pointer<'StoredRun'> {
  const stored = storedRunOf(kernel);
  const weave = texts.weave(run);
  const { record, textStart, starts } = texts.runText(run, weave);
  const size = record.size - textStart;
  record.copy(textStart, record.size, kernel.range(kernel.call.refill(stored.text, size), size), 0);
  fillList(kernel, stored.starts, bytesOf(starts));
  fillList(kernel, stored.fragmentOf, bytesOf(weave.fragmentOf));
  fillList(kernel, stored.presence, bytesOf(weave.presence));
  stored.words = weave.words;
  return stored.pointer;
}
