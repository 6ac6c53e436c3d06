import type { Call } from '../../request/call.js';
import { describeVersion } from '../../request/names/describe-version.js';
import { findVersion } from '../../request/names/find-version.js';
import type { RevisionName } from '../../request/types.js';
import type { Revision } from './types.js';

export function revision(call: Call, name: RevisionName): Revision {
  const stored = findVersion(call, name);
  return { ...describeVersion(call, stored), text: stored.page.textOf(stored), notes: call.notes };
}
