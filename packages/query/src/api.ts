// Each method of an index makes a `Call` of its options, and hands it to its question's folder.
import { formatTime } from '@vedic/common';
import type { Snapshot } from '@vedic/segment';
import * as Declared from './options.js';
import { authors } from './questions/authors/authors.js';
import { blame, blameAll } from './questions/blame/blame.js';
import { diff } from './questions/diff/diff.js';
import { activity, survivingWords } from './questions/edits/contributors.js';
import { edits, editsAll } from './questions/edits/edits.js';
import { exportXml } from './questions/export/export-xml.js';
import { history } from './questions/history/history.js';
import { allMatches, listMatches } from './questions/matches/all-matches.js';
import { listAllPages, listPages } from './questions/pages/list-pages.js';
import { read } from './questions/read/read.js';
import { revision } from './questions/revision/revision.js';
import { Search } from './questions/search/search.js';
import { trend } from './questions/trend/trend.js';
import { Call } from './request/call.js';
import type { Declarations, Naming } from './request/declarations.js';
import { timeOption } from './request/time-range.js';
import type { CallOptions } from './request/types.js';
import type { Index } from './types.js';

export function questionsOf(
  snapshot: () => Snapshot,
  name: Naming,
): Omit<Index, 'stats' | 'verify' | 'isStale' | 'close'> {
  function call<Options extends CallOptions>(
    options: Options | undefined,
    declared: NoInfer<Declarations<Options>>,
  ): Call<Options> {
    return new Call(snapshot(), options, declared, name);
  }
  return {
    search: (query, options) => new Search(call(options, Declared.SEARCH_OPTIONS), query).top(),
    searchAll: (query, options) => new Search(call(options, Declared.SEARCH_OPTIONS), query).all(),
    trend: (query, options) => trend(call(options, Declared.TREND_OPTIONS), query),
    matches: (query, options) => listMatches(call(options, Declared.MATCH_OPTIONS), query),
    matchesAll: (query, options) => allMatches(call(options, Declared.MATCH_OPTIONS), query),
    blame: (text, options) => blame(call(options, Declared.BLAME_OPTIONS), text),
    blameAll: (text, options) => blameAll(call(options, Declared.BLAME_OPTIONS), text),
    timeSpan(time) {
      const { site } = snapshot();
      return {
        first: formatTime(timeOption('time', time, 'first', site, name)),
        last: formatTime(timeOption('time', time, 'last', site, name)),
      };
    },
    pages: (options) => listPages(call(options, Declared.PAGES_OPTIONS)),
    pagesAll: (options) => listAllPages(call(options, Declared.PAGES_OPTIONS)),
    history: (page, options) => history(call(options, Declared.HISTORY_OPTIONS), page),
    revision: (version) => revision(call({}, {}), version),
    diff: (first, second) => diff(call({}, {}), first, second),
    read: (wikitext, options) => read(snapshot(), wikitext, options),
    authors: (version, options) => authors(call(options, {}), version),
    edits: (options) => edits(call(options, Declared.EDITS_OPTIONS)),
    editsAll: (options) => editsAll(call(options, Declared.ALL_EDITS_OPTIONS)),
    activity: (options) => activity(call(options, Declared.ACTIVITY_OPTIONS)),
    survivingWords: (user, options) => survivingWords(call(options, Declared.SURVIVING_OPTIONS), user),
    exportXml: (options) => exportXml(call(options, Declared.EXPORT_OPTIONS)),
  };
}
