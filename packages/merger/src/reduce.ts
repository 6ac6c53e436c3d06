import {
  ByteReader,
  CONTEXT_BITS,
  CONTEXT_MASK,
  CONTEXTS,
  ESCAPE,
  MAX_CODE_LENGTH,
  PartWriter,
  readFrame,
  withFrameWriter,
  writeHuffmanTable,
  type PartResult,
  type ReduceTask,
} from '@vedic/common';
import { packTables } from './pack-tables.js';

const MAX_SYMBOLS = 2048;
/** A block that occurs less often gets no code of its own, since its table entry would cost more than it saves. */
const MIN_COUNT = 4;

interface Counted {
  symbol: number;
  count: number;
}

/** Huffman code lengths for weights in rising order, by the two-queue method. */
function optimalLengths(weights: number[]): number[] {
  const leaves = weights.length;
  const nodes = [...weights];
  const parents: number[] = [];
  for (let leaf = 0, inner = leaves; nodes.length < 2 * leaves - 1;) {
    let sum = 0;
    for (let child = 0; child < 2; child++) {
      const lightest = leaf < leaves && (inner === nodes.length || nodes[leaf] <= nodes[inner]) ? leaf++ : inner++;
      parents[lightest] = nodes.length;
      sum += nodes[lightest];
    }
    nodes.push(sum);
  }
  const depths = new Array<number>(nodes.length).fill(0);
  for (let node = nodes.length - 2; node >= 0; node--) depths[node] = depths[parents[node]] + 1;
  return depths.slice(0, leaves).map((depth) => Math.max(1, depth));
}

/** The code length of each symbol that gets a code, and of the escape that stands for all the others. */
export function codeLengths(counts: Map<number, number>): Map<number, number> {
  const byCount = (a: Counted, b: Counted): number => a.count - b.count || a.symbol - b.symbol;
  const common: Counted[] = [];
  let escapes = 0;
  counts.forEach((count, symbol) => {
    escapes += count;
    if (symbol !== ESCAPE && count >= MIN_COUNT) common.push({ symbol, count });
  });
  const kept = common.sort(byCount).slice(-MAX_SYMBOLS);
  kept.forEach(({ count }) => (escapes -= count));
  kept.push({ symbol: ESCAPE, count: Math.max(1, escapes) });
  kept.sort(byCount);
  // If a code is too long, raise the lowest weights and try again. That shortens only the longest codes.
  for (let floor = 1; ; floor *= 2) {
    const lengths = optimalLengths(kept.map(({ count }) => Math.max(count, floor)));
    if (Math.max(...lengths) <= MAX_CODE_LENGTH) return new Map(kept.map(({ symbol }, i) => [symbol, lengths[i]]));
  }
}

/** Sums the workers' counts of block ids, and writes the global Huffman table and the packed tables. */
export function reduce(task: ReduceTask): PartResult {
  const counts = Array.from({ length: CONTEXTS }, () => new Map<number, number>());
  for (const { file, idCounts } of task.shards) {
    for (const input = new ByteReader(readFrame(task.folder, file, idCounts)); !input.done;) {
      const id = input.varint();
      const ofContext = counts[id & CONTEXT_MASK];
      ofContext.set(id >> CONTEXT_BITS, (ofContext.get(id >> CONTEXT_BITS) ?? 0) + input.varint());
    }
  }
  return withFrameWriter(task.folder, (frames) => {
    const sections = new PartWriter(frames);
    sections.write('huffman', writeHuffmanTable(counts.map(codeLengths)));
    packTables(task, sections);
    const part = sections.finish();
    return { part, output: frames.commit(task.id) };
  });
}
