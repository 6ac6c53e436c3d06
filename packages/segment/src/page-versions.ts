import { firstPassing, NO_STATE, type Credit, type CreditReader } from '@vedic/common';
import type { StoredPage, VersionPlace } from './stored-page.js';

/** A page's versions by their number in its whole history. */
export class PageVersions {
  readonly count: number;
  /** By run of the page: the number of its first version. */
  private readonly firsts: number[] = [];
  private reading: { run: number; next: number; credits: CreditReader } | undefined;

  constructor(readonly page: StoredPage) {
    const table = page.segment.versions;
    let count = 0;
    for (let run = page.firstRun; run < page.endRun; run++) {
      this.firsts.push(count);
      count += table ? table.firstOf(run + 1) - table.firstOf(run) : page.timeline(run).times.length;
    }
    this.count = count;
  }

  numberOf({ run, version }: VersionPlace): number {
    return this.firsts[run - this.page.firstRun] + version;
  }

  placeOf(number: number): VersionPlace {
    const part = firstPassing(0, this.firsts.length, (other) => this.firsts[other] > number) - 1;
    return { run: this.page.firstRun + part, version: number - this.firsts[part] };
  }

  /** Null where the text is unknown. */
  tokensOf({ run, version }: VersionPlace): number | null {
    const { states, lengths } = this.page.timeline(run);
    return states[version] === NO_STATE ? null : lengths[states[version]];
  }

  /** The page as it stands: its newest version whose text is known. */
  get newestKnown(): VersionPlace | null {
    const { newest } = this.page;
    return this.tokensOf(newest) === null ? this.page.knownBefore(newest) : newest;
  }

  /** Cheapest in rising order. */
  creditOf({ run, version }: VersionPlace): Credit {
    if (this.reading?.run !== run || version < this.reading.next)
      this.reading = { run, next: 0, credits: this.page.segment.credits(run) };
    this.reading.next = version + 1;
    return this.reading.credits.read(version);
  }
}
