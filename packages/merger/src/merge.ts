import {
  BlockWriter,
  forEachBlockCode,
  LABELS,
  LEXICON,
  PartWriter,
  readPart,
  readRevisionKey,
  REVISIONS,
  TITLES,
  withFrameWriter,
  writeSortedBlock,
  type Combined,
  type CombineTask,
  type Merged,
  type MergeTask,
  type TaskContext,
} from '@vedic/common';
import { LabelWriterView, ListWriterView, LookUpWriterView, type MergeView } from './kernel.generated.js';
import { withBlocks, type MergerKernel } from './kernel.js';

/** An early pass of the merge: the same records, in one block. */
export function combine(task: CombineTask, context: TaskContext): Combined {
  return withFrameWriter(task.folder, (frames) => {
    const block = new BlockWriter(frames);
    withBlocks({ ...task, from: '', to: null }, context, (kernel, { pointer }) => {
      kernel.host.writeFrame = (frame) => block.addFrame(kernel.list(frame));
      while (kernel.call.combineSlice(pointer));
    });
    const directory = block.finish();
    return { directory, output: frames.commit(task.id) };
  });
}

function writeFinal(
  task: MergeTask,
  kernel: MergerKernel,
  merge: MergeView,
  sections: PartWriter,
): Omit<Merged, 'output' | 'part'> {
  const { call, host } = kernel;
  const lists = new ListWriterView(kernel, merge.lists);
  const labels = new LabelWriterView(kernel, merge.labels);
  const [titles, revisions] = [merge.titles, merge.revisions].map((writer) => new LookUpWriterView(kernel, writer));
  const sectionAt = { [lists.postings]: 'postings', [lists.skips]: 'skips', [labels.lists]: 'labelLists' } as const;
  const tableAt = {
    [lists.lexicon]: LEXICON,
    [labels.table]: LABELS,
    [titles.table]: TITLES,
    [revisions.table]: REVISIONS,
  };
  host.writeSection = (section, bytes) => sections.write(sectionAt[section], kernel.list(bytes));
  host.writeSortedBlock = (table, firstKey, body, ...listOffsets) =>
    writeSortedBlock(sections, tableAt[table], kernel.list(firstKey), kernel.list(body), listOffsets);

  const codes = Buffer.concat([...readPart(task.folder, task.huffman.output.file, task.huffman.part, 'huffman')]);
  call.startLists(merge.pointer, task.runs, task.versions, task.blockWidth, task.chunkSize, task.averageLength);
  forEachBlockCode(codes, (id, word, length) => call.defineCode(merge.pointer, id, word, length));
  while (call.mergeSlice(merge.pointer));
  const { repeats, firstRepeated } = revisions;
  const repeatedIds = repeats > 0 ? { count: repeats, first: readRevisionKey(kernel.list(firstRepeated)) } : null;
  return { terms: lists.terms, positionBits: lists.positionBits, repeatedIds };
}

/** Writes the final lists, lexicon, labels and look-up tables for one range of keys. */
export function merge(task: MergeTask, context: TaskContext): Merged {
  return withFrameWriter(task.folder, (frames) => {
    const sections = new PartWriter(frames);
    const counts = withBlocks(task, context, (kernel, merge) => writeFinal(task, kernel, merge, sections));
    const part = sections.finish();
    return { part, output: frames.commit(task.id), ...counts };
  });
}
