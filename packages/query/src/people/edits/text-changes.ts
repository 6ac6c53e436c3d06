import { blameAll } from '../../blame/blame.js';
import type { Call } from '../../call/call.js';
import { pageById } from '../../reader/look-up.js';
import type { StoredPage } from '../../reader/stored-page.js';
import type { EditFilter } from '../types.js';

export interface PageChanges {
  page: StoredPage;
  revisionIds: Set<number>;
}

/** By page id, the edits that raised (1) or lowered (-1) the number of copies of a text. */
function changesOf(call: Call, text: string, sign: 1 | -1): Iterable<PageChanges> {
  const pages = blameAll(call, text);
  return (function* () {
    for (const { summary, changes } of pages) {
      const ids = changes
        .filter(({ before, after }) => sign * (after - before) > 0)
        .map(({ revisionId }) => revisionId);
      if (ids.length > 0) yield { page: pageById(call.snapshot, summary.pageId)!, revisionIds: new Set(ids) };
    }
  })();
}

function* inBoth(first: Iterable<PageChanges>, second: Iterable<PageChanges>): Generator<PageChanges> {
  const others = second[Symbol.iterator]();
  let other = others.next();
  for (const { page, revisionIds } of first) {
    while (!other.done && other.value.page.id < page.id) other = others.next();
    if (other.done) return;
    const { page: otherPage, revisionIds: otherIds } = other.value;
    if (otherPage.id === page.id)
      yield { page, revisionIds: new Set([...revisionIds].filter((id) => otherIds.has(id))) };
  }
}

/** The edits that pass the filters `added` and `removed`; null if neither is given. */
export function textChanges(call: Call, { added, removed }: EditFilter): Iterable<PageChanges> | null {
  const additions = added === undefined || added === null ? null : changesOf(call, added, 1);
  const removals = removed === undefined || removed === null ? null : changesOf(call, removed, -1);
  return additions && removals ? inBoth(additions, removals) : (additions ?? removals);
}
