import { NO_STATE, withFrameWriter, type Buried, type BuryTask, type TaskContext } from '@vedic/common';
import { RunTexts, type Segment, type StoredPage } from '@vedic/query/reader';
import { segmentOf, withHeld } from './held-index.js';
import { killedPages } from './kill-list.js';
import { writeTermList, type DeadTerm } from './term-lists.js';

const MAX_TERMS_IN_MEMORY = 200_000;

/** Counts the pages that have each term, and the bytes of all their versions. */
class Census {
  textBytes = 0;
  private readonly counts = new Map<string, { pages: number; lastPage: number }>();

  constructor(private readonly segment: Segment) {}

  get terms(): number {
    return this.counts.size;
  }

  add(page: StoredPage): void {
    for (let run = page.firstRun; run < page.endRun; run++) {
      const texts = new RunTexts(this.segment, run);
      const { states, lengths } = page.timeline(run);
      const sizes = lengths.map((_, state) => texts.sizeOf(state));
      for (const state of states) this.textBytes += state === NO_STATE ? 0 : sizes[state];
      for (let fragment = 0; fragment < texts.fragments; fragment++) {
        for (const tokens = this.segment.texts.tokens(run, texts.fragment(fragment)); tokens.next();)
          this.count(tokens.term, page.firstRun);
      }
    }
  }

  /** The terms so far, in order. They are then forgotten. */
  *take(): Generator<DeadTerm> {
    const terms = [...this.counts].map(([term, { pages }]) => ({ term: Buffer.from(term), pages }));
    this.counts.clear();
    for (const { term, pages } of terms.sort((a, b) => a.term.compare(b.term))) {
      // It is missing only if another release of Unicode cut the text differently.
      const [entry] = this.segment.lexicon.table.lookUp(term);
      if (entry) yield { term, block: entry.blockNumber, index: entry.index, pages };
    }
  }

  private count(term: string, page: number): void {
    const known = this.counts.get(term);
    if (!known) this.counts.set(term, { pages: 1, lastPage: page });
    else if (known.lastPage !== page) {
      known.pages++;
      known.lastPage = page;
    }
  }
}

/** Finds what dying pages take with them from their segment's counts, which is what keeps scores exact. */
export function bury(task: BuryTask, context: TaskContext): Promise<Buried> {
  return withHeld(task.path, task.held, (snapshot) =>
    withFrameWriter(task.folder, (frames) => {
      const segment = segmentOf(snapshot, task.killed.segment);
      const census = new Census(segment);
      const lists: number[][] = [];
      for (const page of killedPages(task.folder, segment, [task.killed])) {
        context.progress(0, page.title);
        census.add(page);
        if (census.terms >= MAX_TERMS_IN_MEMORY) lists.push(writeTermList(frames, census.take()));
      }
      lists.push(writeTermList(frames, census.take()));
      return { output: frames.commit(task.id), lists, textBytes: census.textBytes };
    }),
  );
}
