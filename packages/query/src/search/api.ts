import { Call, FILTER_OPTIONS, SCOPE_OPTIONS, type OptionNames } from '../call/call.js';
import type { Snapshot } from '../reader/snapshot.js';
import { Search } from './search.js';
import { trend } from './trend.js';
import type { Searching, SearchOptions, TrendOptions } from './types.js';

const SEARCH_OPTIONS: OptionNames<SearchOptions> = {
  ...SCOPE_OPTIONS,
  ...FILTER_OPTIONS,
  ...{
    limit: true,
    offset: true,
    rerank: true,
    count: true,
    snippets: true,
    sort: true,
    skipReverted: true,
    gone: true,
  },
};
const TREND_OPTIONS: OptionNames<TrendOptions> = { ...FILTER_OPTIONS, by: true, occurrences: true, skipReverted: true };

export function searching(snapshot: () => Snapshot): Searching {
  return {
    search: (query, options) => new Search(new Call(snapshot(), options, SEARCH_OPTIONS), query).top(),
    searchAll: (query, options) =>
      new Search(new Call<SearchOptions>(snapshot(), options, SEARCH_OPTIONS), query).all(),
    trend: (query, options) => trend(new Call(snapshot(), options, TREND_OPTIONS), query),
  };
}
