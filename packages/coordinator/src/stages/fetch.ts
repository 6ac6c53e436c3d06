import path from 'node:path';
import type { PageOrder, Site } from '@vedic/common';
import { Snapshot } from '@vedic/segment';
import { fetchWiki, type FetchProgress, type WikiChange, type WikiCursor } from '@vedic/wiki';
import type { Goal } from '../goal.js';
import { HeldView } from '../held-view.js';
import { listInputs, type Input } from '../inputs.js';
import { WIKI_FOLDER } from '../work-folder.js';
import { MIB, type Job } from './job.js';

const CACHE_BYTES = 32 * MIB;
const STEPS = { compare: 'comparing with the wiki', fetch: 'fetching revisions' };

/** How a live wiki differs from the index. */
export interface Fetched {
  dumps: Input[];
  /** By key. */
  orders: PageOrder[];
  site: Site;
  cursor: object;
  isResumed: boolean;
}

function ordersOf({ removedPages, droppedRevisions, changedPages }: WikiChange): PageOrder[] {
  const orders = new Map<number, PageOrder>();
  const orderFor = (key: number): PageOrder => {
    if (!orders.has(key)) orders.set(key, { key, isRemoved: false, dropped: [], header: null });
    return orders.get(key)!;
  };
  for (const id of removedPages) orderFor(id).isRemoved = true;
  for (const { pageId, ids } of droppedRevisions) orderFor(pageId).dropped = orderFor(pageId).dropped.concat(ids);
  for (const { id, title, namespace, redirect } of changedPages) orderFor(id).header = { title, namespace, redirect };
  return [...orders.values()].sort((a, b) => a.key - b.key);
}

/** Fetches what the index lacks into export files, which the later stages read like any dump. */
export async function fetchChange({ scheduler, progress, warn }: Job, goal: Goal): Promise<Fetched> {
  const { pages, keepDeleted, recheck, wholeWiki, contact } = goal.reading;
  const onProgress = ({ step, done, total, waiting }: FetchProgress): void =>
    progress.set({ doneTasks: done, totalTasks: total ?? 0, note: waiting ?? STEPS[step] });
  const snapshot = goal.held && Snapshot.open(goal.out, CACHE_BYTES);
  try {
    const change = await fetchWiki({
      ...{ pages, keepDeleted, recheck, wholeWiki, contact },
      url: goal.wiki?.url,
      held: snapshot && new HeldView(snapshot),
      cursor: (goal.held?.cursor as WikiCursor | undefined) ?? null,
      filters: goal.optionsFor,
      folder: path.join(path.dirname(scheduler.folder), WIKI_FOLDER),
      signal: scheduler.signal,
      onProgress,
      warn,
    });
    progress.enter('plan');
    const { files, site, cursor, isResumed } = change;
    return {
      dumps: files.length > 0 ? listInputs(files, goal.out) : [],
      orders: ordersOf(change),
      site,
      cursor,
      isResumed,
    };
  } finally {
    snapshot?.close();
  }
}
