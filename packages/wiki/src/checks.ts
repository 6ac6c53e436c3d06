// What is settled before any list is read: that it is the right wiki, which pages are meant, and that it is not too much.
import { VedicError } from '@vedic/common';
import { BATCH_SIZE } from './batches.js';
import type { Listings } from './listings.js';
import type { SiteInfo } from './site.js';
import type { Held, HeldRevision } from './types.js';

/** Fetching this many takes 22,000 requests, which is most of a day. */
export const MANY_EDITS = 1_000_000;
const MOST_HOPS = 5;

function sampleOf(held: Held): HeldRevision[] {
  const sample: HeldRevision[] = [];
  for (const page of held.pages()) {
    const [first] = held.revisionIds(page.id);
    if (sample.push(held.revision(first)!) === BATCH_SIZE) break;
  }
  return sample;
}

/** Another wiki has the same ids for other revisions, and comparing with it would empty the index. */
export async function checkSameWiki(listings: Listings, held: Held, api: URL, isFollowed: boolean): Promise<void> {
  const sample = sampleOf(held);
  if (sample.length === 0) return;
  const times = new Map(sample.map(({ id, time }) => [id, time]));
  const found = await listings.revisions([...times.keys()]);
  const agreeing = found.filter(({ id, time }) => times.get(id) === time).length;
  // The wiki that the index follows may have deleted them all.
  if (found.length === 0 ? isFollowed : agreeing * 2 > found.length) return;
  throw new VedicError(
    'BAD_INPUT',
    `The index was not made from the wiki at ${api.href}: of ${sample.length} revisions that it holds, that wiki has ${agreeing} ` +
      'under the same id and time. Give the address of the right wiki, or build a new index of this one.',
  );
}

/** The ids of the pages of these titles. A redirect brings the page that it leads to. */
export async function findPages(
  listings: Listings,
  titles: string[],
  tell: { missing(title: string): void; redirected(from: string, to: string): void },
): Promise<number[]> {
  const ids = new Set<number>();
  for (const typed of titles) {
    // The API would read these as several titles, or as none.
    if (/^\s*(#|$)|[|\p{Cc}]/u.test(typed))
      throw new VedicError('USAGE', `--page needs a title, and no page can be called "${typed}".`, {
        parameter: 'pages',
      });
    let [page] = await listings.titled([typed]);
    if (!page) tell.missing(typed);
    for (let hops = 0; page && hops < MOST_HOPS && !ids.has(page.id); hops++) {
      ids.add(page.id);
      const target = (await listings.redirectTargets([page.id])).get(page.title);
      if (target === undefined) break;
      const from = page.title;
      [page] = await listings.titled([target]);
      if (page) tell.redirected(from, page.title);
    }
  }
  return [...ids];
}

export function noSuchPage(title: string, api: URL): VedicError {
  return new VedicError(
    'NOT_FOUND',
    `The wiki at ${api.origin} has no page "${title}". Give the title as its heading spells it, with its namespace and the same capitals.`,
    { parameter: 'pages' },
  );
}

export function tooLarge({ site, edits }: SiteInfo, held: Held): VedicError {
  const count = (number: number): string => number.toLocaleString('en');
  const holding = held.versions > 0 ? `, of which the index holds ${count(held.versions)}` : '';
  return new VedicError(
    'BAD_INPUT',
    `${site.name ?? 'This wiki'} has ${count(edits)} edits${holding}, and its API gives ${BATCH_SIZE} a request. ` +
      'Take only some pages with --page TITLE. For all of it, start from a dump: "vedic build DUMP --out DIR", then ' +
      '"vedic update DIR URL". If there is no dump and the wiki\'s operator agrees, add --whole-wiki.',
  );
}
