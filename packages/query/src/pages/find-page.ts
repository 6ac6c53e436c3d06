import { tidyTitle, VedicError } from '@vedic/common';
import type { Call } from '../call/call.js';
import { editDistance } from '../call/nearest.js';
import { usage } from '../call/options.js';
import type { PageName } from '../call/types.js';
import { pageById, pagesLikeTitle, versionById } from '../reader/look-up.js';
import type { Snapshot } from '../reader/snapshot.js';
import type { StoredPage } from '../reader/stored-page.js';
import { readingsOf, type Reading } from './typed-title.js';

const SUGGESTIONS = 5;
/** Near titles are sought in this many blocks on each side, which is every title of a small wiki. */
const NEARBY_BLOCKS = 100;

/** MediaWiki ignores the case of a namespace, and of the first letter after it. */
function loosely(title: string): string {
  return tidyTitle(title)
    .normalize('NFC')
    .replace(/^(?:[^:]*:)?./u, (start) => start.toUpperCase());
}

function byTitle(snapshot: Snapshot, title: string): StoredPage | undefined {
  // Where pages share a title, as after a deletion or a move, the one that was edited last is the living one.
  const pages = [...new Set([title, loosely(title)])]
    .flatMap((form) => pagesLikeTitle(snapshot, form))
    .sort((a, b) => a.timeOf(a.newest) - b.timeOf(b.newest));
  const find = (form: (text: string) => string): StoredPage | undefined =>
    pages.findLast((page) => form(page.title) === form(title));
  return find((text) => text) ?? find(tidyTitle) ?? find(loosely);
}

function byReading(snapshot: Snapshot, reading: Reading): StoredPage | undefined {
  if ('title' in reading) return byTitle(snapshot, reading.title);
  return 'pageId' in reading ? pageById(snapshot, reading.pageId) : versionById(snapshot, reading.revisionId)?.page;
}

function nearTitles({ segments: [segment], format }: Snapshot, title: string): string[] {
  const key = format.tokenRule.titleKey(title);
  const middle = segment.titles.findBlock(Buffer.from(key));
  const stop = Math.min(segment.titles.blocks, middle + NEARBY_BLOCKS);
  const tolerance = key.length < 3 ? 0 : 1 + Math.floor(key.length / 4);
  const near: { run: number; cost: number }[] = [];
  for (let number = Math.max(0, middle - NEARBY_BLOCKS); number < stop; number++) {
    const block = segment.titles.block(number);
    for (let index = 0; index < block.count; index++) {
      const other = block.keyAt(index).toString();
      const edits = Math.abs(other.length - key.length) <= tolerance ? editDistance(key, other) : Infinity;
      const isPart = key.length > 2 ? other.includes(key) : key !== '' && other.startsWith(key);
      if (edits > tolerance && !isPart) continue;
      near.push({ run: block.columns[0][index], cost: edits <= tolerance ? edits : tolerance + other.length / 1000 });
    }
  }
  const best = near.sort((a, b) => a.cost - b.cost).slice(0, SUGGESTIONS);
  return [...new Set(best.map(({ run }) => segment.runs.timeline(run).title))];
}

export function findPage({ snapshot }: Call, name: PageName): StoredPage {
  if (typeof name !== 'string' && typeof name !== 'number') throw usage('page', '"page" must be a title or a page id.');
  const typed = typeof name === 'string' ? name.slice(0, 4096) : null;
  const asGiven = typed === null ? { pageId: name as number } : { title: typed };
  const readings = typed === null ? [asGiven] : readingsOf(typed, snapshot.site);
  for (const reading of [asGiven, ...readings]) {
    const page = byReading(snapshot, reading);
    if (page) return page;
  }
  const [meant] = readings;
  if (!('title' in meant)) {
    const which = 'pageId' in meant ? `the id ${meant.pageId}` : `the revision ${meant.revisionId}`;
    throw new VedicError('NOT_FOUND', `This index has no page with ${which}.`, { parameter: 'page' });
  }
  const suggestions = nearTitles(snapshot, meant.title);
  const advice =
    suggestions.length > 0
      ? `Did you mean ${suggestions.map((title) => `"${title}"`).join(', ')}?`
      : 'Check the spelling, or search for its words.';
  throw new VedicError('NOT_FOUND', `This index has no page titled "${meant.title.slice(0, 300)}". ${advice}`, {
    parameter: 'page',
    suggestions,
  });
}
