import type { PhrasePlan, Plan, WildcardPlan } from './plan.js';

/** Its phrases and wildcards, in the order of the query. */
export function leavesOf(plan: Plan | null): (PhrasePlan | WildcardPlan)[] {
  switch (plan?.kind) {
    case undefined:
      return [];
    case 'phrase':
    case 'wildcard':
      return [plan];
    case 'all':
    case 'any':
      return plan.of.flatMap(leavesOf);
    case 'not':
      return leavesOf(plan.of);
    case 'checked':
      return leavesOf(plan.needs);
  }
}

/** Terms that every match has. */
export function requiredTerms(plan: Plan | null): string[] {
  if (plan?.kind === 'phrase') return plan.terms;
  if (plan?.kind === 'checked') return requiredTerms(plan.needs);
  if (plan?.kind === 'all') return plan.of.flatMap(requiredTerms);
  if (plan?.kind !== 'any' || plan.of.length === 0) return [];
  const [first, ...others] = plan.of.map((clause) => new Set(requiredTerms(clause)));
  return [...first].filter((term) => others.every((terms) => terms.has(term)));
}

/** The one word that the plan asks for, if that is all. */
export function loneTerm(plan: Plan): string | undefined {
  if (plan.kind === 'phrase') return plan.terms.length === 1 ? plan.terms[0] : undefined;
  return (plan.kind === 'all' || plan.kind === 'any') && plan.of.length === 1 ? loneTerm(plan.of[0]) : undefined;
}
