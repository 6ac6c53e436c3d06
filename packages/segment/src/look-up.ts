// Finds the live pages of an index by their keys, in whichever segment they are.
import { damaged, firstPassing, mergeSorted, REVISION_KEY_BYTES, writeRevisionKey } from '@vedic/common';
import type { Segment } from './segment.js';
import type { Snapshot } from './snapshot.js';
import type { SortedTable } from './sorted-table.js';
import { StoredPage, type VersionPlace } from './stored-page.js';

export interface StoredVersion extends VersionPlace {
  page: StoredPage;
}

function liveRuns(segment: Segment, table: SortedTable, key: Buffer): number[] {
  return table
    .lookUp(key)
    .map(({ block, index }) => block.columns[0][index])
    .filter((run) => segment.isLive(run));
}

export function pageById({ segments }: Pick<Snapshot, 'segments'>, id: number): StoredPage | undefined {
  for (const segment of segments) {
    const { runs, versions } = segment;
    const idOf = (run: number): number => versions?.pageIdOf(run) ?? runs.timeline(run).pageId;
    const run = firstPassing(0, runs.count, (other) => idOf(other) >= id);
    if (segment.isLive(run) && idOf(run) === id) return new StoredPage(segment, run);
  }
  return undefined;
}

/** The pages whose titles are this one but for case, accents and the like. */
export function pagesLikeTitle({ segments, format }: Snapshot, title: string): StoredPage[] {
  const key = Buffer.from(format.tokenRule.titleKey(title));
  return segments.flatMap((segment) =>
    liveRuns(segment, segment.titles, key).map((run) => new StoredPage(segment, run)),
  );
}

/** Where two pages have the same revision id, this is the one in the page of the lower id. */
export function versionById({ segments }: Snapshot, id: number): StoredVersion | undefined {
  const key = Buffer.alloc(REVISION_KEY_BYTES);
  writeRevisionKey(id, key, 0);
  const found = segments.flatMap((segment) =>
    liveRuns(segment, segment.revisions, key).map((run) => ({
      page: new StoredPage(segment, run),
      run,
      version: segment.runs.timeline(run).revisionIds.indexOf(id),
    })),
  );
  if (found.some(({ version }) => version < 0)) throw damaged('a revision is not where its table says');
  return found.sort((a, b) => a.page.id - b.page.id)[0];
}

function* pagesOf(segment: Segment): Generator<StoredPage> {
  for (let run = 0; run < segment.runs.count; run = segment.runs.pageEnd(run))
    if (segment.isLive(run)) yield new StoredPage(segment, run);
}

/** In order of id. */
export function allPages({ segments }: Snapshot): Iterable<StoredPage> {
  return mergeSorted(segments.map(pagesOf), (a, b) => a.id - b.id);
}
