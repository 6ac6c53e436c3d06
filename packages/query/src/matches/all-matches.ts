import { mergeSorted } from '@vedic/common';
import type { Call } from '../call/call.js';
import { usage } from '../call/options.js';
import { TimeRange } from '../call/time-range.js';
import { soughtClauses } from '../details/sought.js';
import { planQuery } from '../language/plan-query.js';
import type { TextPattern } from '../matching/text-counter.js';
import { TextPlan } from '../matching/text-plan.js';
import { WordPattern } from '../matching/word-pattern.js';
import { PageSet } from '../pages/page-set.js';
import { StoredPage } from '../reader/stored-page.js';
import { matchersOf, type Matcher } from '../search/matcher.js';
import type { Plan } from '../search/plan.js';
import { MatchedTexts } from './matched-texts.js';
import { PageMatches } from './page-matches.js';
import type { Match, MatchOptions } from './types.js';

/** Beside a pattern, words only choose the versions. So they do beside a wildcard. */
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
  const { options, snapshot } = call;
  const plan = planQuery(call, query);
  const texts = new MatchedTexts(listedPatterns(call, plan));
  const range = TimeRange.of(options, snapshot.site);
  const pages = new PageSet(call);
  const matchers = matchersOf(call, plan, pages.namespaces);
  return mergeSorted(
    matchers.map((matcher) => matchesOfSegment(call, matcher, pages, range, texts)),
    (a, b) => a.pageId - b.pageId,
  );
}
