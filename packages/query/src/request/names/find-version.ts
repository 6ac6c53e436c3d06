import { formatTime, VedicError } from '@vedic/common';
import { versionById, type StoredPage, type StoredVersion } from '@vedic/segment';
import type { Call } from '../call.js';
import { usage } from '../options.js';
import { TimeRange } from '../time-range.js';
import type { RevisionName, Time } from '../types.js';
import { findNamed } from './find-page.js';
import type { TypedName } from './typed-name.js';

function missing(message: string, parameter = 'revision'): VedicError {
  return new VedicError('NOT_FOUND', message, { parameter });
}

export function versionWithId({ snapshot }: Call, id: number): StoredVersion {
  if (!Number.isSafeInteger(id) || id < 0)
    throw usage('revision', `A revision id is a whole number, not ${JSON.stringify(id)}.`);
  const found = versionById(snapshot, id);
  if (found) return found;
  throw missing(`This index has no revision ${id}. A page's history lists its revision ids.`);
}

/** Null if the page did not exist yet. */
export function versionLiveAt(page: StoredPage, time: number): StoredVersion | null {
  const range = new TimeRange(time, time);
  for (let run = page.firstRun; run < page.endRun; run++) {
    const version = range.first(page.timeline(run));
    if (version < range.stop(page.timeline(run))) return { page, run, version };
  }
  return null;
}

export function tooEarly(page: StoredPage, parameter: string, time: Time): VedicError {
  const first = formatTime(page.timeOf({ run: page.firstRun, version: 0 }));
  const asked = time instanceof Date ? time.toISOString() : time;
  return missing(
    `"${page.title}" has no version as of ${asked}: its first is from ${first}. Give a later date.`,
    parameter,
  );
}

function stepFrom(from: StoredVersion, direction: 'prev' | 'next'): StoredVersion {
  const { page } = from;
  const place = page.neighbour(from, direction === 'next' ? 1 : -1);
  if (place) return { page, ...place };
  throw missing(
    `Revision ${page.revisionIdOf(from)} is the ${direction === 'next' ? 'last' : 'first'} that this index has of "${page.title}".`,
  );
}

/** The version that the wiki would show at an address: of a diff, its newer side. Without any id it is the newest. */
export function versionAtAddress(call: Call, page: StoredPage, { oldid, diff, direction }: TypedName): StoredVersion {
  if (typeof diff === 'number') return versionWithId(call, diff);
  if (oldid === undefined || diff === 'cur') return { page, ...page.newest };
  const step = diff === 'next' ? diff : direction;
  return step ? stepFrom(versionWithId(call, oldid), step) : versionWithId(call, oldid);
}

export function findVersion(call: Call, name: RevisionName): StoredVersion {
  if (typeof name === 'string') return findVersion(call, /^\d+$/.test(name) ? Number(name) : { page: name });
  if (typeof name !== 'object' || name === null) return versionWithId(call, name);
  const { at } = name;
  const { page, typed } = findNamed(call, name.page);
  if (at === undefined || at === null) return versionAtAddress(call, page, typed);
  if ((typed.oldid ?? typed.diff) !== undefined)
    call.note('The address names a revision, but the date was used instead.');
  const found = versionLiveAt(page, call.timeRange({ at }).end);
  if (found) return found;
  throw tooEarly(page, 'at', at);
}
