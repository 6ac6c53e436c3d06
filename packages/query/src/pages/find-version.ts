import { formatTime, VedicError } from '@vedic/common';
import type { Call } from '../call/call.js';
import { usage } from '../call/options.js';
import { TimeRange } from '../call/time-range.js';
import { versionById, type StoredVersion } from '../reader/look-up.js';
import { findPage } from './find-page.js';
import type { RevisionName } from './types.js';

function byId({ snapshot }: Call, id: number): StoredVersion {
  if (!Number.isSafeInteger(id) || id < 0)
    throw usage('revision', `A revision id is a whole number, not ${JSON.stringify(id)}.`);
  const found = versionById(snapshot, id);
  if (found) return found;
  throw new VedicError('NOT_FOUND', `This index has no revision ${id}. A page's history lists its revision ids.`, {
    parameter: 'revision',
  });
}

export function findVersion(call: Call, name: RevisionName): StoredVersion {
  if (typeof name !== 'object' || name === null) return byId(call, name);
  const { at } = name;
  const range = TimeRange.of({ at, latest: at === undefined || at === null }, call.snapshot.site);
  const page = findPage(call, name.page);
  for (let run = page.firstRun; run < page.endRun; run++) {
    const version = range.first(page.timeline(run));
    if (version < range.stop(page.timeline(run))) return { page, run, version };
  }
  const first = formatTime(page.timeOf({ run: page.firstRun, version: 0 }));
  throw new VedicError(
    'NOT_FOUND',
    `"${page.title}" has no version as of ${at}: its first is from ${first}. Give a later date.`,
    { parameter: 'at' },
  );
}
