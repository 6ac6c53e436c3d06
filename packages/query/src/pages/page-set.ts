import type { Timeline } from '@vedic/common';
import type { Call } from '../call/call.js';
import { usage } from '../call/options.js';
import type { CallOptions, PageFilter } from '../call/types.js';
import type { Segment } from '../reader/segment.js';
import type { StoredPage } from '../reader/stored-page.js';
import { findPage } from './find-page.js';

/** The pages that a call's filter lets through. */
export class PageSet {
  /** Empty for all. */
  readonly namespaces: readonly number[];
  /** Null for all. */
  readonly page: StoredPage | null;

  constructor(call: Call<PageFilter & CallOptions>) {
    const { page, namespaces } = call.options;
    this.namespaces = (namespaces ?? []) as number[];
    if (!Array.isArray(this.namespaces) || !this.namespaces.every(Number.isInteger)) {
      throw usage('namespaces', '"namespaces" must be a list of namespace numbers, such as 0 for articles.');
    }
    this.page = page === undefined || page === null ? null : findPage(call, page);
  }

  /** The runs `[firstRun, endRun)` of a segment hold all of its pages that could be admitted. */
  runsOf(segment: Segment): { firstRun: number; endRun: number } {
    return this.page?.segment === segment ? this.page : { firstRun: 0, endRun: this.page ? 0 : segment.runs.count };
  }

  admits(run: Timeline): boolean {
    return this.namespaces.length === 0 || this.namespaces.includes(run.namespace);
  }
}
