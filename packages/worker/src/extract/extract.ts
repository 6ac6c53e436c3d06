import { FrameWriter, VedicError, type ExtractTask, type Spool, type TaskContext } from '@vedic/common';
import { openDump, type Dump } from '../input/open-dump.js';
import { giveBack, takeKernel } from '../kernel.js';
import { DumpScanner } from '../xml/dump-scanner.js';
import { LimitError } from '../xml/skipper.js';
import { Window } from '../xml/window.js';
import { PieceWriter } from './piece-writer.js';
import { SpoolWriter } from './spool-writer.js';

async function findStart(task: ExtractTask, dump: Dump, scanner: DumpScanner): Promise<number | null> {
  if (dump.foreign !== null) return null;
  if (task.start === null) return (await scanner.guessStart(dump.rangeLength)) ? scanner.offset : null;
  const startsDocument = task.start === 0 && (task.range?.from ?? 0) === 0;
  if (startsDocument || (await scanner.skipTo(task.start))) return task.start;
  throw new VedicError('BAD_INPUT', `${task.path} has become shorter during the build. Start again with --force.`);
}

/** Spools one range, or a whole input as a row of spools, of which it reports all but the last as it goes. */
export async function extract(task: ExtractTask, context: TaskContext): Promise<Spool> {
  const dump = await openDump(task);
  const window = new Window(dump.source);
  const scanner = new DumpScanner(window, task.maxRevisionBytes);
  const kernel = takeKernel();
  const piece = new PieceWriter(kernel, task.fragmentSize, scanner.notes);
  let frames = new FrameWriter(task.folder);
  try {
    let start = await findStart(task, dump, scanner);
    for (let number = task.firstSpool; ; number++, frames = new FrameWriter(task.folder)) {
      const report = (): void => context.progress(dump.consumed(), writer.page.title);
      const writer: SpoolWriter = new SpoolWriter(frames, piece, scanner.notes, task.groupWeight, report);
      const spoolEnd = (start ?? 0) + task.spoolBytes;
      let stop: number | null = null;
      let refusal: string | null = null;
      try {
        if (start !== null) stop = await scanner.scan(writer, task.range ? dump.rangeLength : () => spoolEnd, report);
      } catch (error) {
        // After a wrong guess this is no fault of the dump, so the coordinator decides.
        if (!(error instanceof LimitError)) throw error;
        refusal = `${error.message}${scanner.notes.place()}`;
        if (task.range) await scanner.drain(dump.rangeLength);
      }
      const contents = writer.finish();
      const output = frames.commit(`${task.id}-${number}`);
      const length = task.range ? dump.rangeLength() : 0;
      const spool: Spool = {
        ...contents,
        output,
        start,
        stop,
        length,
        foreign: dump.foreign,
        refusal: refusal === null ? null : { message: refusal, at: scanner.notes.at },
      };
      if (task.range || stop === null) {
        giveBack(kernel);
        return spool;
      }
      context.spooled(number, spool);
      start = stop;
    }
  } finally {
    frames.discard();
    await window.close();
  }
}
