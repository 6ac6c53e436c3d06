import { averageLength, END, type Pointer } from '@vedic/common';
import type { TermList } from './lexicon.js';
import type { QueryKernel } from './open-kernel.js';
import type { KernelQuery } from './segment-kernel.js';
import type { Segment } from './segment.js';

/** One run's entry in a term's list. Its arrays lie in the kernel, and are valid until the next call into it. */
export interface Posting {
  run: number;
  /** The most that the term can score there at weight 1, by the segment's own average length. */
  bound(): number;
  frequencies(states: number): Int32Array;
  positions(): Int32Array;
}

/** Goes through a whole list, dead pages included. */
export function forEachPosting(segment: Segment, list: TermList, visit: (posting: Posting) => void): void {
  const average = averageLength(segment.info.counts);
  const lone: KernelQuery = {
    build({ call }: QueryKernel, kernelSegment: Pointer<'Segment'>) {
      const query = call.newQuery(kernelSegment, average, average);
      call.finishQuery(query, asCursor(call.addWord(query, 1, true, list.postings, list.start, list.end, list.skips)));
      return query;
    },
  };
  segment.kernel.run(lone, (kernel, query) => {
    const { call } = kernel;
    const posting: Posting = {
      run: -1,
      bound: () => call.postingBound(query),
      frequencies: (states) => kernel.ints(call.postingFrequencies(query), states),
      positions: () => kernel.intList(call.postingPositions(query)),
    };
    while ((posting.run = call.nextRun(query, posting.run + 1, segment.runs.count)) !== END) visit(posting);
  });
  segment.kernel.release(lone);
}

/** A cast, since the generated pointer types do not know that these classes extend `Cursor`. */
export function asCursor(
  cursor: Pointer<'Word' | 'Wildcard' | 'Checked' | 'Conjunction' | 'Union'>,
): Pointer<'Cursor'> {
  return cursor as number as Pointer<'Cursor'>;
}
