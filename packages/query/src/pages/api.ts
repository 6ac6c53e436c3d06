import { Call, type OptionNames } from '../call/call.js';
import type { Snapshot } from '../reader/snapshot.js';
import { history } from './history.js';
import { diff, revision } from './revisions.js';
import type { Browsing, HistoryOptions } from './types.js';

const HISTORY_OPTIONS: OptionNames<HistoryOptions> = { offset: true, limit: true };

export function browsing(snapshot: () => Snapshot): Browsing {
  return {
    history: (page, options) => history(new Call(snapshot(), options, HISTORY_OPTIONS), page),
    revision: (name) => revision(new Call(snapshot(), {}, {}), name),
    diff: (revisionId, toRevisionId) => diff(new Call(snapshot(), {}, {}), revisionId, toRevisionId),
  };
}
