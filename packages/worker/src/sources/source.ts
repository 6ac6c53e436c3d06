import { FrameWriter, type ExtractTask, type Output } from '@vedic/common';
import { PieceWriter } from '../extract/piece-writer.js';
import { SpoolWriter, type SpoolContents } from '../extract/spool-writer.js';
import { giveBack, takeKernel } from '../kernel.js';
import type { Notes } from '../xml/notes.js';

/** Where revisions come from: a stretch of a dump, runs of an index, or the pages in which the two differ. */
export interface RevisionSource<Ending> {
  /** What is amiss in the source. */
  readonly notes: Notes;
  /** Called now and then with the page that is being written. */
  report(title: string | null): void;
  /** Gives the spool its pages and their revisions, in any order. */
  pour(spool: SpoolWriter): Ending | Promise<Ending>;
  /** Adds frames of its own to the file, after the spool's. */
  append?(frames: FrameWriter): void;
}

export type SpoolSettings = Pick<ExtractTask, 'folder' | 'groupWeight' | 'fragmentSize'>;

/** Writes what a source gives as one spool, which is all that the later stages know of any source. */
export async function writeSpool<Ending>(
  name: string,
  { folder, groupWeight, fragmentSize }: SpoolSettings,
  source: RevisionSource<Ending>,
): Promise<{ output: Output; contents: SpoolContents; ending: Ending }> {
  const kernel = takeKernel();
  const frames = new FrameWriter(folder);
  try {
    const piece = new PieceWriter(kernel, fragmentSize, source.notes);
    const report = (): void => source.report(spool.page.title);
    const spool: SpoolWriter = new SpoolWriter(frames, piece, source.notes, groupWeight, report);
    const ending = await source.pour(spool);
    const contents = spool.finish();
    giveBack(kernel);
    source.append?.(frames);
    return { output: frames.commit(name), contents, ending };
  } finally {
    frames.discard();
  }
}
