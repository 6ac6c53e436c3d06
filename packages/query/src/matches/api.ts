import { Call, FILTER_OPTIONS, SCOPE_OPTIONS, type OptionNames } from '../call/call.js';
import { wholeOption } from '../call/options.js';
import type { Snapshot } from '../reader/snapshot.js';
import { allMatches } from './all-matches.js';
import type { ListingMatches, Match, MatchOptions } from './types.js';

const MATCH_OPTIONS: OptionNames<MatchOptions> = {
  ...SCOPE_OPTIONS,
  ...FILTER_OPTIONS,
  ...{ limit: true, skipReverted: true, gone: true },
};

export function listingMatches(snapshot: () => Snapshot): ListingMatches {
  return {
    matches(query, options) {
      const call = new Call(snapshot(), options, MATCH_OPTIONS);
      const limit = wholeOption('limit', call.options.limit, 1000);
      const matches: Match[] = [];
      for (const match of allMatches(call, query)) {
        if (matches.length === limit) return { matches, truncated: true, notes: call.notes };
        matches.push(match);
      }
      return { matches, truncated: false, notes: call.notes };
    },
    matchesAll: (query, options) => allMatches(new Call<MatchOptions>(snapshot(), options, MATCH_OPTIONS), query),
  };
}
