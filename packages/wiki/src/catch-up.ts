// Finds what has changed on a wiki since the last update, without listing all its revisions.
import { BATCH_SIZE, inBatches } from './batches.js';
import type { Listed, Mark } from './listings.js';
import type { Survey } from './survey.js';

/** An update looks back this far, since an edit can appear in the API some time after its timestamp. */
const OVERLAP_SECONDS = 600;
/** The logs whose entries name pages that have lost, gained or hidden revisions, or have a new title. */
const PAGE_LOGS = new Set(['delete', 'suppress', 'move', 'merge', 'import']);
/** The search for imported revisions gives up after this many unused ids in a row. */
const LONGEST_GAP = 5000;

async function compareRecent(survey: Survey, listed: Listed[]): Promise<void> {
  const { held, filters } = survey;
  if (filters.maxVersions === null && !filters.skipRedirects) return survey.compare(listed);
  // With these filters, a new revision changes which older ones belong in the index, so its whole page is compared.
  survey.see(listed);
  const fresh = listed.filter(({ id, page }) => survey.takesNamespace(page.namespace) && !held.revision(id));
  await survey.review(fresh.map(({ page }) => page.id));
}

/** importDump.php brings revisions with old times and leaves no log entry. Only their ids are new. */
async function compareUnlisted(survey: Survey, afterId: number): Promise<void> {
  function* unknownIds(): Generator<number> {
    for (let id = afterId + 1; ; id++) {
      if (survey.seen.has(id) || survey.held.revision(id)) survey.highestId = Math.max(survey.highestId, id);
      else yield id;
    }
  }
  let gap = 0;
  for (const ids of inBatches(unknownIds())) {
    const listed = await survey.listings.revisions(ids);
    await compareRecent(survey, listed);
    gap = listed.length > 0 ? 0 : gap + BATCH_SIZE;
    if (gap >= LONGEST_GAP || (gap > 0 && ids[0] > survey.highestId)) return;
  }
}

/** Compares the pages that the log names. Returns false if an entry hides which page it is about. */
async function followLog(survey: Survey, since: number, afterId: number): Promise<boolean> {
  const { listings, held } = survey;
  let isWhole = true;
  for await (const events of listings.log(since)) {
    const pageIds: (number | undefined)[] = [];
    const destinations = new Set<string>();
    for (const { type, title, pageid, logpage, params } of events.filter(({ logid }) => logid > afterId)) {
      if (type === 'renameuser' && params?.newuser) await followRename(survey, params.newuser);
      if (!PAGE_LOGS.has(type)) continue;
      isWhole &&= title !== undefined;
      const destination = params?.target_title ?? params?.dest_title;
      if (destination) destinations.add(destination);
      pageIds.push(pageid, logpage);
      for (const named of [title, destination])
        if (named) pageIds.push(...held.pagesTitled(listings.info.dumpTitle(named)).map(({ id }) => id));
    }
    pageIds.push(...(await listings.titled(destinations)).map(({ id }) => id));
    await survey.review(pageIds.filter((id): id is number => Boolean(id)));
  }
  return isWhole;
}

async function followRename(survey: Survey, user: string): Promise<void> {
  for await (const listed of survey.listings.allRevisions({ user }))
    survey.compare(listed.filter(({ id }) => survey.held.revision(id)));
}

/** Returns false if something has happened that only a comparison of everything can find. */
export async function catchUp(survey: Survey, { time, logId, revisionId }: Mark): Promise<boolean> {
  const since = time - OVERLAP_SECONDS;
  const isWhole = await followLog(survey, since, logId);
  for await (const listed of survey.listings.allRevisions({ since })) await compareRecent(survey, listed);
  await compareUnlisted(survey, revisionId);
  return isWhole;
}
