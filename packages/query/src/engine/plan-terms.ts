import type { PhrasePlan, Plan, WildcardPlan } from './plan.js';

type Leaf = PhrasePlan | WildcardPlan;

/** Its phrases and wildcards, in the order of the query. */
export function leavesOf(plan: Plan | null, leaves: Leaf[] = []): Leaf[] {
  if (plan?.kind === 'phrase' || plan?.kind === 'wildcard') leaves.push(plan);
  else if (plan?.kind === 'not') leavesOf(plan.of, leaves);
  else if (plan?.kind === 'checked') leavesOf(plan.needs, leaves);
  else plan?.of.forEach((clause) => leavesOf(clause, leaves));
  return leaves;
}

/** The same for wildcards that stand for the same terms, and never a term. */
export function nameOf({ parts, orCut }: WildcardPlan): string {
  return `${parts.join('*')} ${orCut ? 'or cut' : ''}`;
}

/** Terms that every match has. */
export function requiredTerms(plan: Plan | null, terms = new Set<string>()): Set<string> {
  if (plan?.kind === 'phrase') plan.terms.forEach((term) => terms.add(term));
  else if (plan?.kind === 'checked') requiredTerms(plan.needs, terms);
  else if (plan?.kind === 'all') plan.of.forEach((clause) => requiredTerms(clause, terms));
  else if (plan?.kind === 'any') {
    const choices = plan.of.map((clause) => requiredTerms(clause));
    for (const term of choices[0] ?? []) if (choices.every((choice) => choice.has(term))) terms.add(term);
  }
  return terms;
}

/** The one word that the plan asks for, if that is all. */
export function loneTerm(plan: Plan): string | undefined {
  if (plan.kind === 'phrase') return plan.terms.length === 1 ? plan.terms[0] : undefined;
  return (plan.kind === 'all' || plan.kind === 'any') && plan.of.length === 1 ? loneTerm(plan.of[0]) : undefined;
}

/** Whether a short list of terms, such as a title's or a summary's, has the phrase. */
export function hasPhrase(words: readonly string[], { terms, slop }: { terms: string[]; slop: number }): boolean {
  return words.some((word, first) => {
    if (word !== terms[0]) return false;
    let last = first;
    for (let i = 1; i < terms.length && last >= 0; i++) last = words.indexOf(terms[i], last + 1);
    return last >= 0 && last - first < terms.length + slop;
  });
}
