import { CURRENT_FORMAT, decodeReference, KernelPool, type Address, type Kernel } from '@vedic/common';

/** See ../assembly/index.ts. A boolean arrives as 0 or 1. */
interface WorkerExports {
  seedHashes(seed: number): void;
  room(size: number): Address;
  unescapeRoom(): number;
  lastOutput(): Address;

  setFragmentSize(typicalSize: number): void;
  clearPiece(): void;
  windowRoom(size: number): Address;
  addPlainRevisions(from: number, limit: number): number;
  lastFaults(): number;
  lastRevisionStart(): number;
  fieldsRoom(size: number): Address;
  addReadRevision(
    id: number,
    time: number,
    isMinor: boolean,
    contributor: number,
    comment: number,
    text: number,
  ): number;
  isPieceFull(): number;
  pieceRevisions(): number;
  pieceRevisionsWithText(): number;
  pieceReferences(): number;
  piecePart(part: number): Address;

  pieceRoom(size: number): Address;
  openPiece(bytes: Address): Address;
  pieceMemory(piece: Address): number;
  closePiece(piece: Address): void;

  startShard(sampleBytes: number, blockWidth: number, runVersions: number): void;
  startPage(pageId: number, namespace: number, titleBytes: number): void;
  addVersions(piece: Address, from: number, to: number, syntheticId: number): number;
  endRun(until: number): void;
  runPart(part: number): Address;
  pageCount(count: number): number;
  blockMemory(): number;
  flushBlock(): void;
  encodeIdCounts(): Address;
}

export type WorkerKernel = Kernel<WorkerExports>;

const { tokenRule } = CURRENT_FORMAT;
const kernels = new KernelPool<WorkerExports>('worker.wasm');

/** A kernel that can ask the tokenizer what it does not know. */
export function takeKernel(): WorkerKernel {
  const kernel = kernels.take();
  const answer = (bytes: Buffer): void => kernel.put(kernel.call.room(bytes.length), bytes);
  kernel.call.seedHashes(Math.random() * 2 ** 31);
  kernel.host = {
    classify: (code) => tokenRule.kindOf(code),
    normalise: (word, size) => answer(Buffer.from(tokenRule.normalise(kernel.range(word, size).toString()))),
    decodeReference: (spelling, size) => answer(decodeReference(kernel.range(spelling, size).toString('latin1'))),
  };
  return kernel;
}

export function giveBack(kernel: WorkerKernel): void {
  kernels.giveBack(kernel);
}
