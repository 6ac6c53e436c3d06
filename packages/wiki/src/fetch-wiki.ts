import { createHash } from 'node:crypto';
import { explainSystemError, makeFolder, VedicError } from '@vedic/common';
import { Account } from './account.js';
import { Api } from './api.js';
import { inBatches } from './batches.js';
import { ExportFiles } from './export-files.js';
import { Fetcher } from './fetcher.js';
import { ApiFinder, parseAddress } from './find-api.js';
import { CONTACT_VARIABLE, Http } from './http.js';
import type { IdSet } from './id-set.js';
import { RetryPolicy } from './retry-policy.js';
import { planFetch, type Report } from './plan.js';
import { askSiteInfo, type SiteInfo } from './site.js';
import type { FetchProgress, FetchRequest, WikiChange, WikiCursor } from './types.js';

const NAMED_IDS = 10;

/** Identifies a fetch. It includes the cursor, so texts fetched earlier, and perhaps hidden since, are not reused. */
function fingerprint(cursor: WikiCursor, ids: IdSet): string {
  const hash = createHash('sha256').update(JSON.stringify(cursor));
  for (const batch of inBatches(ids)) hash.update(` ${batch}`);
  return hash.digest('hex');
}

function unreadWarning(ids: number[]): string {
  const named =
    ids.slice(0, NAMED_IDS).join(', ') + (ids.length > NAMED_IDS ? ` and ${ids.length - NAMED_IDS} more` : '');
  return `the wiki could not give the text of revision ${named}, which is left unknown. "vedic update DIR --recheck" asks again`;
}

async function fetchInto(files: ExportFiles, wanted: IdSet, fetcher: Fetcher, report: Report): Promise<void> {
  const reused = files.done;
  report({ step: 'fetch', done: reused, total: wanted.size, reused });
  let passed = 0;
  for (const ids of inBatches(wanted)) {
    if ((passed += ids.length) <= reused) continue;
    const { pages, unread } = await fetcher.fetch(ids);
    files.add(ids.length, pages, unread);
    report({ done: passed });
  }
}

async function fetchFrom(api: Api, info: SiteInfo, request: FetchRequest, report: Report): Promise<WikiChange> {
  makeFolder(request.folder);
  const { differences, cursor, isResumed } = await planFetch(api, info, request, report);
  const files = new ExportFiles(request.folder, info.site, fingerprint(cursor, differences.wanted));
  await fetchInto(files, differences.wanted, new Fetcher(api, info), report);
  if (files.unread.length > 0) request.warn(unreadWarning(files.unread));
  return { files: files.finish(), ...differences.result(), site: info.site, cursor, isResumed };
}

/** Finds how a live wiki differs from an index, and fetches what the index lacks. `firstBackoffMs` is for tests. */
export async function fetchWiki(request: FetchRequest, firstBackoffMs?: number): Promise<WikiChange> {
  const given = request.url ?? request.cursor?.api;
  if (given === undefined)
    throw new VedicError('USAGE', 'This index follows no wiki yet. Name a dump, or the address of a page of its wiki.');
  const address = parseAddress(given);
  const progress: FetchProgress = { step: 'compare', done: 0, total: null, reused: 0, waiting: null };
  const report: Report = (news) => {
    const { done, total } = Object.assign(progress, news);
    // The wiki's count of its edits may be too low.
    request.onProgress?.({ ...progress, total: total !== null && done <= total ? total : null });
  };
  const http = new Http(request.contact ?? process.env[CONTACT_VARIABLE], request.signal);
  try {
    const retries = new RetryPolicy(http, (waiting) => report({ waiting }), firstBackoffMs);
    const url = await new ApiFinder(http, retries).find(address);
    const api = new Api(url, http, retries, new Account(address, url, request.warn));
    return await fetchFrom(api, await askSiteInfo(api.ask), request, report);
  } catch (error) {
    throw explainSystemError(error, request.folder);
  } finally {
    await http.close();
  }
}
