import type { Call } from '../call/call.js';
import type { Plan } from '../search/plan.js';
import { parseQuery, planOf } from './parse-query.js';

/** Reads a query as people type it. What was not taken as it was probably meant goes to the call's notes. */
export function planQuery(call: Call, text: string): Plan {
  return planOf(parseQuery(text, call.snapshot.format.tokenRule));
}
