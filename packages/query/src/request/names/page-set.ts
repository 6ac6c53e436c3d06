import { Namespaces, type Timeline } from '@vedic/common';
import type { Segment, StoredPage } from '@vedic/segment';
import type { Call } from '../call.js';
import { nearest } from '../nearest.js';
import { usage } from '../options.js';
import type { CallOptions, PageFilter } from '../types.js';
import { findPage } from './find-page.js';
import { userNamespaceLike } from './user-names.js';

/** What people call the namespace that has no name. */
const MAIN = /^\(?(main|articles?|)\)?$/i;

function namespaceId(call: Call, given: number | string): number {
  const { snapshot } = call;
  const { namespaces: listed } = snapshot.site;
  const text = String(given).trim().replace(/:$/, '');
  if (/^-?\d+$/.test(text)) {
    const id = Number(text);
    if (id !== 0 && listed.length > 0 && !listed.some((each) => each.id === id))
      call.note(`This wiki lists no namespace ${id}. "vedic stats --json" shows those that it has.`);
    return id;
  }
  const id = new Namespaces(snapshot.site).idOf(text) ?? (MAIN.test(text) ? 0 : userNamespaceLike(snapshot, text));
  if (id !== undefined) return id;
  const names = ['Main', ...listed.filter((each) => each.id > 0).map(({ name }) => name)];
  const meant = nearest(text, names);
  const advice = meant ? `Did you mean "${meant}"?` : `It has ${names.join(', ')}.`;
  throw usage('namespaces', `This wiki has no namespace "${text.slice(0, 100)}". ${advice}`);
}

/** The pages that a call's filter lets through. */
export class PageSet {
  /** Empty for all. */
  readonly namespaces: readonly number[];
  /** Null for all. */
  readonly page: StoredPage | null;

  constructor(call: Call<PageFilter & CallOptions>) {
    const { page } = call.options;
    const namespaces = call.options.namespaces ?? [];
    if (!Array.isArray(namespaces) || !namespaces.every((each) => Number.isInteger(each) || typeof each === 'string'))
      throw usage('namespaces', '"namespaces" must be a list of namespace names or numbers, such as 0 for articles.');
    this.namespaces = [...new Set(namespaces.map((each) => namespaceId(call, each)))];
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
