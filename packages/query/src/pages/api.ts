import { formatTime } from '@vedic/common';
import { Call, type OptionNames } from '../call/call.js';
import { timeOption } from '../call/time-range.js';
import type { Snapshot } from '../reader/snapshot.js';
import { diff } from './diff.js';
import { history } from './history.js';
import { listAllPages, listPages } from './list-pages.js';
import { revision } from './revisions.js';
import type { Browsing, HistoryOptions, PagesOptions } from './types.js';

const HISTORY_OPTIONS: OptionNames<HistoryOptions> = {
  ...{ offset: true, limit: true, newestFirst: true },
  ...{ from: true, to: true, user: true },
};
const PAGES_OPTIONS: OptionNames<PagesOptions> = { prefix: true, namespaces: true, offset: true, limit: true };

export function browsing(snapshot: () => Snapshot): Browsing {
  return {
    timeSpan(time) {
      const { site } = snapshot();
      return {
        first: formatTime(timeOption('time', time, 'first', site)),
        last: formatTime(timeOption('time', time, 'last', site)),
      };
    },
    pages: (options) => listPages(new Call(snapshot(), options, PAGES_OPTIONS)),
    pagesAll: (options) => listAllPages(new Call<PagesOptions>(snapshot(), options, PAGES_OPTIONS)),
    history: (page, options) => history(new Call(snapshot(), options, HISTORY_OPTIONS), page),
    revision: (name) => revision(new Call(snapshot(), {}, {}), name),
    diff: (first, second) => diff(new Call(snapshot(), {}, {}), first, second),
  };
}
