import {
  BlockWriter,
  forEachBlockCode,
  LEXICON,
  PartWriter,
  readPart,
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
import { ListWriterView } from './kernel.generated.js';
import { withBlocks } from './kernel.js';

/** An early pass of the merge: the same records, in one block. */
export function combine(task: CombineTask, context: TaskContext): Combined {
  return withFrameWriter(task.folder, (frames) => {
    const block = new BlockWriter(frames);
    withBlocks({ ...task, from: '', to: null }, context, (kernel, { pointer }) => {
      kernel.host.writeFrame = (frame) => block.addFrame(kernel.list(frame));
      kernel.call.combineBlocks(pointer);
    });
    const directory = block.finish();
    return { directory, output: frames.commit(task.id) };
  });
}

/** Writes the final lists, lexicon and look-up tables for one range of keys. */
export function merge(task: MergeTask, context: TaskContext): Merged {
  const { folder, huffman } = task;
  const codes = Buffer.concat([...readPart(folder, huffman.output.file, huffman.part, 'huffman')]);
  return withFrameWriter(folder, (frames) => {
    const sections = new PartWriter(frames);
    const counts = withBlocks(task, context, (kernel, { pointer, titles, revisions, lists: listWriter }) => {
      const { call, host } = kernel;
      const lists = new ListWriterView(kernel, listWriter);
      const sectionAt = { [lists.postings]: 'postings', [lists.skips]: 'skips' } as const;
      const tableAt = { [lists.lexicon]: LEXICON, [titles]: TITLES, [revisions]: REVISIONS };
      host.writeSection = (section, bytes) => sections.write(sectionAt[section], kernel.list(bytes));
      host.writeSortedBlock = (table, firstKey, body, ...listOffsets) =>
        writeSortedBlock(sections, tableAt[table], kernel.list(firstKey), kernel.list(body), listOffsets);
      call.startLists(pointer, task.runs, task.blockWidth, task.chunkSize, task.averageLength);
      forEachBlockCode(codes, (id, word, length) => call.defineCode(pointer, id, word, length));
      call.mergeBlocks(pointer);
      return { terms: lists.terms, positionBits: lists.positionBits };
    });
    const part = sections.finish();
    return { part, output: frames.commit(task.id), ...counts };
  });
}
