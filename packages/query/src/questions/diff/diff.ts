import type { StoredVersion } from '@vedic/segment';
import type { Call } from '../../request/call.js';
import { describeVersion, knownText } from '../../request/names/describe-version.js';
import { findNamed, findPage } from '../../request/names/find-page.js';
import {
  findVersion,
  tooEarly,
  versionAtAddress,
  versionLiveAt,
  versionWithId,
} from '../../request/names/find-version.js';
import { usage } from '../../request/options.js';
import type { RevisionName } from '../../request/types.js';
import { diffWords } from '../../scans/diff/word-diff.js';
import type { Diff, DiffPeriod } from './types.js';

/** The first is null where there was nothing before. */
type DiffSides = [from: StoredVersion | null, to: StoredVersion];

/** A hidden text removes nothing, so an edit is compared with the last text that is known. */
function sidesOfEdit(to: StoredVersion): DiffSides {
  const before = to.page.knownBefore(to);
  return [before && { page: to.page, ...before }, to];
}

function sidesOfAddress(call: Call, address: string): DiffSides {
  const { page, typed } = findNamed(call, address);
  const to = versionAtAddress(call, page, typed);
  const namesBoth = typed.oldid !== undefined && typed.diff !== undefined && typed.diff !== 'prev';
  return namesBoth ? [versionWithId(call, typed.oldid!), to] : sidesOfEdit(to);
}

function sidesOfPeriod(call: Call, { page: name, from, to }: DiffPeriod): DiffSides {
  const { start, end } = call.timeRange({ from, to });
  const page = findPage(call, name);
  const last = end === Infinity ? { page, ...page.newest } : versionLiveAt(page, end);
  if (!last) throw tooEarly(page, 'to', to!);
  return [start === -Infinity ? null : versionLiveAt(page, start), last];
}

function sidesOf(call: Call, first: RevisionName | DiffPeriod, second?: RevisionName): DiffSides {
  const isPeriod = typeof first === 'object' && first !== null && ('from' in first || 'to' in first);
  if (isPeriod && second !== undefined) throw usage('from', 'Give either two dates or two revisions.');
  if (isPeriod) return sidesOfPeriod(call, first);
  if (second !== undefined) return [findVersion(call, first), findVersion(call, second ?? first)];
  return typeof first === 'string' && !/^\d+$/.test(first)
    ? sidesOfAddress(call, first)
    : sidesOfEdit(findVersion(call, first));
}

export function diff(call: Call, first: RevisionName | DiffPeriod, second?: RevisionName): Diff {
  const [from, to] = sidesOf(call, first, second);
  const parts = diffWords(from ? knownText(from) : '', knownText(to));
  return { from: from && describeVersion(call, from), to: describeVersion(call, to), parts, notes: call.notes };
}
