import { namespaceIds, namespaceNames, type Timeline } from '@vedic/common';
import type { Segment, StoredPage } from '@vedic/segment';
import type { Call } from '../call.js';
import type { CallOptions, PageFilter } from '../types.js';
import { findPage } from './find-page.js';

/** The pages that a call's filter lets through. */
export class PageSet {
  /** Empty for all. */
  readonly namespaces: readonly number[];
  /** Null for all. */
  readonly page: StoredPage | null;

  constructor(call: Call<PageFilter & CallOptions>) {
    const { page, namespaces } = call.options;
    const { site, format } = call.snapshot;
    this.namespaces = namespaceIds(namespaces, site, format.tokenRule);
    for (const id of this.namespaces) {
      if (id !== 0 && site.namespaces.length > 0 && !site.namespaces.some((each) => each.id === id))
        call.note(`This wiki lists no namespace ${id}. It has ${namespaceNames(site).join(', ')}.`);
    }
    this.page = page === undefined || page === null ? null : findPage(call, page);
  }

  /** The runs `[firstRun, endRun)` of a segment hold all of its pages that could be admitted. */
  runsOf(segment: Segment): { firstRun: number; endRun: number } {
    return this.page?.segment === segment ? this.page : { firstRun: 0, endRun: this.page ? 0 : segment.runs.count };
  }

  admits({ namespace }: Pick<Timeline, 'namespace'>): boolean {
    return this.namespaces.length === 0 || this.namespaces.includes(namespace);
  }
}
