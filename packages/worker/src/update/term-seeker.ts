import type { Entry, Segment } from '@vedic/segment';

/** Looks up terms in rising order. Most are in the block of the one before, which spares the search for it. */
export class TermSeeker {
  private last: Entry | undefined;

  constructor(private readonly segment: Segment) {}

  seek(term: Buffer): Entry | undefined {
    const { last } = this;
    if (last && last.block.compareAt(last.block.count - 1, term) >= 0)
      this.last = { ...last, index: last.block.seek(term) };
    else [this.last] = this.segment.lexicon.table.from(term);
    return this.last?.block.compareAt(this.last.index, term) === 0 ? this.last : undefined;
  }
}
