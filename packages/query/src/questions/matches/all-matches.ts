import { mergeSorted } from '@vedic/common';
import { StoredPage } from '@vedic/segment';
import { matchersOf, type Matcher } from '../../engine/matcher.js';
import type { Plan } from '../../engine/plan.js';
import type { Call } from '../../request/call.js';
import { PageSet } from '../../request/names/page-set.js';
import { usage } from '../../request/options.js';
import type { TimeRange } from '../../request/time-range.js';
import type { TextPattern } from '../../scans/lines/text-counter.js';
import { TextPlan } from '../../scans/patterns/text-plan.js';
import { WordPattern } from '../../scans/patterns/word-pattern.js';
import { planQuery } from '../../scans/plan-query.js';
import { soughtClauses } from '../../scans/sought.js';
import { MatchedTexts } from './matched-texts.js';
import { PageMatches } from './page-matches.js';
import type { Match, MatchOptions, MatchResult } from './types.js';

/** The clauses whose matches are listed: the query's patterns, or else its wildcards, or else its single words. */
function listedPatterns(call: Call, plan: Plan): TextPattern[] {
  const clauses = soughtClauses(plan).map((clause) => clause.plan);
  const kinds = [
    clauses.flatMap((clause) => (clause instanceof TextPlan ? [clause.pattern] : [])),
    clauses.flatMap((clause) => (clause.kind === 'wildcard' ? [new WordPattern(call, clause.parts)] : [])),
    clauses.flatMap((clause) =>
      clause.kind === 'phrase' && clause.terms.length === 1 ? [new WordPattern(call, clause.terms)] : [],
    ),
  ];
  const patterns = kinds.find((kind) => kind.length > 0);
  if (patterns) return patterns;
  throw usage(
    'query',
    'The query has nothing whose matches could be listed. Give a pattern such as insource:/re/, a wildcard or a word. To follow a phrase, use blame.',
  );
}

function* matchesOfSegment(
  call: Call<MatchOptions>,
  matcher: Matcher,
  pages: PageSet,
  range: TimeRange,
  texts: MatchedTexts,
): Generator<Match> {
  const { firstRun, endRun } = pages.runsOf(matcher.segment);
  try {
    for (let run = firstRun; (run = matcher.nextRun(run, endRun)) < endRun;) {
      if (!matcher.matchAll(run)) run++;
      else {
        const page = new StoredPage(matcher.segment, run);
        yield* new PageMatches(call, matcher, range, texts, page).list();
        run = page.endRun;
      }
    }
  } finally {
    matcher.release();
  }
}

export function allMatches(call: Call<MatchOptions>, query: string): Iterable<Match> {
  const { options } = call;
  const plan = planQuery(call, query);
  const texts = new MatchedTexts(listedPatterns(call, plan));
  const range = call.timeRange(options);
  const pages = new PageSet(call);
  const matchers = matchersOf(call, plan, pages.namespaces);
  return mergeSorted(
    matchers.map((matcher) => matchesOfSegment(call, matcher, pages, range, texts)),
    (a, b) => a.pageId - b.pageId,
  );
}

export function listMatches(call: Call<MatchOptions>, query: string): MatchResult {
  const limit = call.option('limit');
  const matches: Match[] = [];
  for (const match of allMatches(call, query)) {
    if (matches.length === limit) return { matches, truncated: true, notes: call.notes };
    matches.push(match);
  }
  return { matches, truncated: false, notes: call.notes };
}
