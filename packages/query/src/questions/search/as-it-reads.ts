import { END } from '@vedic/common';
import type { Plan } from '../../engine/plan.js';
import type { Call } from '../../request/call.js';
import { planOf } from '../../scans/plan-query.js';
import { QUOTES } from '../../syntax/items.js';
import { parseQuery } from '../../syntax/parse-query.js';
import type { Query } from '../../syntax/query.js';

/** This search only decides whether to give a note, so it gives up after reading so many runs. */
const MAX_RUNS_READ = 24;

/** The query with `reads:` before each quoted phrase that it looks for. Their texts are added to `changed`. */
function withReads(query: Query, changed: string[]): Query {
  if (query.kind === 'all' || query.kind === 'any')
    return { ...query, of: query.of.map((part) => withReads(part, changed)) };
  const isPhrase = query.kind === 'phrase' && query.field === 'source' && query.slop === 0 && query.terms.length > 1;
  if (!isPhrase || query.quoted === undefined) return query;
  changed.push(query.quoted);
  return { kind: 'reads', text: query.quoted };
}

/** The same plan, except that it stops reading text when its budget is spent. So it may miss hits, but adds none. */
function onBudget(plan: Plan, budget: { runs: number }): Plan {
  if (plan.kind === 'all' || plan.kind === 'any') return { ...plan, of: plan.of.map((part) => onBudget(part, budget)) };
  if (plan.kind !== 'checked' || plan.readsText === false) return plan;
  return {
    kind: 'checked',
    needs: plan.needs,
    nextRun: (_, target) => (budget.runs > 0 ? target : END),
    check: (...question) => (budget.runs-- > 0 ? plan.check(...question) : null),
  };
}

/** For a query without hits: notes if it would have some, were its phrases looked for in the text as it reads. */
export function noteIfFoundAsItReads(call: Call, text: string, hasHits: (plan: Plan) => boolean): void {
  if (![...QUOTES].some((quote) => text.includes(quote))) return;
  const changed: string[] = [];
  const query = withReads(parseQuery(text, call.snapshot.format.tokenRule, call.snapshot.site).query, changed);
  if (changed.length === 0 || !hasHits(onBudget(planOf(call, query), { runs: MAX_RUNS_READ }))) return;
  const better = changed.map((phrase) => `reads:"${phrase}"`).join(' and ');
  call.note(
    `Links, footnotes or other markup interrupt this phrase in the source. To find it as it reads, use ${better}.`,
  );
}
