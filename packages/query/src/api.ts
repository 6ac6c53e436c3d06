// Each method of an index makes a `Call` of its options, and hands it to its question's folder.
import { formatTime } from '@vedic/common';
import type { Snapshot } from '@vedic/segment';
import { authors } from './questions/authors/authors.js';
import { blame, blameAll } from './questions/blame/blame.js';
import type { BlameOptions } from './questions/blame/types.js';
import { diff } from './questions/diff/diff.js';
import { activity, survivingWords } from './questions/edits/contributors.js';
import { edits, editsAll } from './questions/edits/edits.js';
import type { ActivityOptions, AllEditsOptions, EditsOptions, SurvivingOptions } from './questions/edits/types.js';
import { exportXml } from './questions/export/export-xml.js';
import type { ExportOptions } from './questions/export/types.js';
import { history } from './questions/history/history.js';
import type { HistoryOptions } from './questions/history/types.js';
import { allMatches, listMatches } from './questions/matches/all-matches.js';
import type { MatchOptions } from './questions/matches/types.js';
import { listAllPages, listPages } from './questions/pages/list-pages.js';
import type { PagesOptions } from './questions/pages/types.js';
import { read } from './questions/read/read.js';
import { revision } from './questions/revision/revision.js';
import { Search } from './questions/search/search.js';
import type { SearchOptions } from './questions/search/types.js';
import { trend } from './questions/trend/trend.js';
import type { TrendOptions } from './questions/trend/types.js';
import { Call, FILTER_OPTIONS, SCOPE_OPTIONS, type OptionNames } from './request/call.js';
import { timeOption } from './request/time-range.js';
import type { Index } from './types.js';

const SEARCH_OPTIONS: OptionNames<SearchOptions> = {
  ...SCOPE_OPTIONS,
  ...FILTER_OPTIONS,
  ...{ limit: true, offset: true, rerank: true, count: true, snippets: true },
  ...{ sort: true, skipReverted: true, gone: true },
};
const TREND_OPTIONS: OptionNames<TrendOptions> = { ...FILTER_OPTIONS, by: true, occurrences: true, skipReverted: true };
const MATCH_OPTIONS: OptionNames<MatchOptions> = {
  ...SCOPE_OPTIONS,
  ...FILTER_OPTIONS,
  ...{ limit: true, skipReverted: true, gone: true },
};
const BLAME_OPTIONS: OptionNames<BlameOptions> = {
  ...FILTER_OPTIONS,
  ...{ match: true, from: true, to: true, user: true, context: true, limit: true },
};
const HISTORY_OPTIONS: OptionNames<HistoryOptions> = {
  ...{ offset: true, limit: true, newestFirst: true },
  ...{ from: true, to: true, user: true },
};
const PAGES_OPTIONS: OptionNames<PagesOptions> = { prefix: true, namespaces: true, offset: true, limit: true };
const EDIT_FILTERS: OptionNames<ActivityOptions> = {
  ...FILTER_OPTIONS,
  ...{ from: true, to: true, user: true, summary: true, added: true, removed: true },
};
const PAGING = { offset: true, limit: true } as const;
const EDITS_OPTIONS: OptionNames<EditsOptions> = { ...EDIT_FILTERS, ...PAGING, text: true };
const ALL_EDITS_OPTIONS: OptionNames<AllEditsOptions> = { ...EDIT_FILTERS, text: true, order: true };
const SURVIVING_OPTIONS: OptionNames<SurvivingOptions> = { ...FILTER_OPTIONS, ...PAGING };

export function questionsOf(snapshot: () => Snapshot): Omit<Index, 'stats' | 'verify' | 'isStale' | 'close'> {
  return {
    search: (query, options) => new Search(new Call(snapshot(), options, SEARCH_OPTIONS), query).top(),
    searchAll: (query, options) =>
      new Search(new Call<SearchOptions>(snapshot(), options, SEARCH_OPTIONS), query).all(),
    trend: (query, options) => trend(new Call(snapshot(), options, TREND_OPTIONS), query),
    matches: (query, options) => listMatches(new Call(snapshot(), options, MATCH_OPTIONS), query),
    matchesAll: (query, options) => allMatches(new Call<MatchOptions>(snapshot(), options, MATCH_OPTIONS), query),
    blame: (text, options) => blame(new Call(snapshot(), options, BLAME_OPTIONS), text),
    blameAll: (text, options) => blameAll(new Call<BlameOptions>(snapshot(), options, BLAME_OPTIONS), text),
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
    read: (wikitext, options) => read(snapshot(), wikitext, options),
    authors: (name, options) => authors(new Call(snapshot(), options, {}), name),
    edits: (options) => edits(new Call(snapshot(), options, EDITS_OPTIONS)),
    editsAll: (options) => editsAll(new Call(snapshot(), options, ALL_EDITS_OPTIONS)),
    activity: (options) => activity(new Call(snapshot(), options, EDIT_FILTERS)),
    survivingWords: (user, options) => survivingWords(new Call(snapshot(), options, SURVIVING_OPTIONS), user),
    exportXml: (options) => exportXml(new Call<ExportOptions>(snapshot(), options, { pages: true })),
  };
}
