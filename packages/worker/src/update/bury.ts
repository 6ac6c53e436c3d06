import { NO_STATE, perKernel, withFrameWriter, type Buried, type BuryTask, type TaskContext } from '@vedic/common';
import type { Segment, StoredPage } from '@vedic/segment';
import { ByteTableView, CensusView } from '../kernel.generated.js';
import { giveBack, newHashSeed, takeKernel, type WorkerKernel } from '../kernel.js';
import { putRun } from '../stored-run.js';
import { segmentOf, withHeld } from './held-index.js';
import { killedPages } from './kill-list.js';
import { writeTermList, type DeadTerm } from './term-lists.js';
import { TermSeeker } from './term-seeker.js';

const MAX_TERMS_IN_MEMORY = 200_000;

const censusOf = perKernel((kernel: WorkerKernel) => new CensusView(kernel, kernel.call.newCensus(newHashSeed())));

/** Counts the pages that have each term, and the bytes of all their versions. */
class Census {
  textBytes = 0;
  private readonly census: CensusView;
  private readonly table: ByteTableView;

  constructor(
    private readonly segment: Segment,
    private readonly kernel: WorkerKernel,
  ) {
    this.census = censusOf(kernel);
    this.table = new ByteTableView(kernel, this.census.terms);
    kernel.call.clearCensus(this.census.pointer);
  }

  get terms(): number {
    return this.table.size;
  }

  add(page: StoredPage): void {
    const { kernel, census } = this;
    for (let run = page.firstRun; run < page.endRun; run++) {
      const { states, isJson } = page.timeline(run);
      kernel.call.countRun(census.pointer, putRun(kernel, this.segment, run), page.firstRun, isJson);
      const sizes = this.segment.texts.stateSizes(run);
      for (const state of states) this.textBytes += state === NO_STATE ? 0 : sizes[state];
    }
  }

  /** The terms so far, in order. They are then forgotten. */
  *take(): Generator<DeadTerm> {
    const { kernel, census, table } = this;
    const order = kernel.ints(kernel.call.sortCensus(census.pointer), table.size);
    const [all, starts, counts] = [
      kernel.list(table.bytes),
      kernel.intList(table.starts),
      kernel.intList(census.pages),
    ];
    const lexicon = new TermSeeker(this.segment);
    for (const id of order) {
      if (counts[id] === 0) continue;
      const term = all.subarray(starts[id], starts[id + 1]);
      // It is missing only if another release of Unicode cut the text differently.
      const entry = lexicon.seek(term);
      if (entry)
        yield { term: term.toString('latin1'), block: entry.blockNumber, index: entry.index, pages: counts[id] };
    }
    kernel.call.clearCensus(census.pointer);
  }
}

/** Finds what dying pages take with them from their segment's counts, which is what keeps scores exact. */
export function bury(task: BuryTask, context: TaskContext): Promise<Buried> {
  return withHeld(task.path, task.held, (snapshot) =>
    withFrameWriter(task.folder, (frames) => {
      const segment = segmentOf(snapshot, task.segment);
      const kernel = takeKernel();
      const census = new Census(segment, kernel);
      const lists: number[][] = [];
      for (const page of killedPages(task.folder, segment, task.killed)) {
        context.progress(0, page.title);
        census.add(page);
        if (census.terms >= MAX_TERMS_IN_MEMORY) lists.push(writeTermList(frames, census.take()));
      }
      lists.push(writeTermList(frames, census.take()));
      giveBack(kernel);
      return { output: frames.commit(task.id), lists, textBytes: census.textBytes };
    }),
  );
}
