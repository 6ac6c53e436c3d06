import type { Call } from '../call/call.js';
import type { Plan } from '../search/plan.js';
import { QUOTES } from './items.js';
import { parseQuery } from './parse-query.js';
import { planOf } from './plan-query.js';
import type { Query } from './query.js';

/** The query with `reads:` before each quoted phrase that it looks for. Their texts are added to `changed`. */
function withReads(query: Query, changed: string[]): Query {
  if (query.kind === 'all' || query.kind === 'any')
    return { ...query, of: query.of.map((part) => withReads(part, changed)) };
  const isPhrase = query.kind === 'phrase' && query.field === 'source' && query.slop === 0 && query.terms.length > 1;
  if (!isPhrase || query.quoted === undefined) return query;
  changed.push(query.quoted);
  return { kind: 'reads', text: query.quoted };
}

/** For a query without hits: notes if it would have some, were its phrases looked for in the text as it reads. */
export function noteIfFoundAsItReads(call: Call, text: string, hasHits: (plan: Plan) => boolean): void {
  if (![...QUOTES].some((quote) => text.includes(quote))) return;
  const changed: string[] = [];
  const query = withReads(parseQuery(text, call.snapshot.format.tokenRule, call.snapshot.site).query, changed);
  if (changed.length === 0 || !hasHits(planOf(call, query))) return;
  const better = changed.map((phrase) => `reads:"${phrase}"`).join(' and ');
  call.note(
    `Links, footnotes or other markup interrupt this phrase in the source. To find it as it reads, use ${better}.`,
  );
}
