import { END, type Pointer } from '@vedic/common';
import { asCursor, type Exports, type Segment, type TermList } from '@vedic/segment';
import { leavesOf, nameOf, requiredTerms } from './plan-terms.js';
import type { CheckedPlan, PhrasePlan, Plan } from './plan.js';
import type { Expansion, Vocabulary } from './vocabulary.js';

type Cursor = Pointer<'Cursor'>;

/** What the wildcards of a query may hold between them, against the segment's caches. */
const WINDOW_SHARE = 0.3;
const NO_LIST: TermList = { postings: 0, pages: 0, start: 0, end: 0, skips: 0 };

export interface Word {
  /** From 1, the words that score first and in the order of the query. */
  number: number;
  /** 0 if it does not score. */
  weight: number;
  list: TermList;
}

interface Wildcard {
  weight: number;
  expansion: Expansion;
}

/** A plan's words and wildcards, looked up in one segment. */
export class Leaves {
  readonly words = new Map<string, Word>();
  readonly wildcards = new Map<string, Wildcard>();

  constructor(segment: Segment, plan: Plan, vocabulary: Vocabulary) {
    const { words, wildcards } = this;
    for (const leaf of leavesOf(plan).sort((a, b) => Number(b.scores) - Number(a.scores))) {
      if (leaf.kind === 'phrase') {
        for (const term of leaf.terms) {
          if (words.has(term)) continue;
          const weight = leaf.scores ? vocabulary.weightOfWord(term) : 0;
          words.set(term, { number: words.size + 1, weight, list: segment.lexicon.find(term) ?? NO_LIST });
        }
      } else if (!wildcards.has(nameOf(leaf))) {
        const weight = leaf.scores ? vocabulary.weightOfWildcard(leaf) : 0;
        wildcards.set(nameOf(leaf), { weight, expansion: vocabulary.expand(segment, leaf) });
      }
    }
  }
}

/** What the kernel asks the host about, by the cursor that asks. */
export class Clauses {
  readonly expansions = new Map<Pointer<'Wildcard'>, Expansion>();
  readonly checks = new Map<Pointer<'Checked'>, CheckedPlan>();
}

/** Spells a plan out as a tree of the kernel's cursors. */
export class CursorBuilder {
  private readonly words = new Map<string, Pointer<'Word'>>();
  private readonly wildcards = new Map<string, Cursor>();

  constructor(
    private readonly call: Exports,
    private readonly query: Pointer<'Query'>,
    private readonly clauses: Clauses,
  ) {}

  /** Only the live pages of the segment match, and only those of the namespaces if there are any. */
  build(segment: Segment, plan: Plan, leaves: Leaves, namespaces: readonly number[]): void {
    const { call, query } = this;
    const required = requiredTerms(plan);
    for (const [term, { weight, list }] of leaves.words) {
      const { postings, start, end, skips } = list;
      this.words.set(term, call.addWord(query, weight, required.has(term), postings, start, end, skips));
    }
    const windowBytes = (segment.cacheBytes * WINDOW_SHARE) / leaves.wildcards.size;
    for (const [name, { weight, expansion }] of leaves.wildcards) {
      const wildcard = call.addWildcard(query, weight, expansion.postings, Math.min(windowBytes, END >> 2));
      this.clauses.expansions.set(wildcard, expansion);
      this.wildcards.set(name, asCursor(wildcard));
    }
    const clauses = [this.cursorOf(plan)];
    if (namespaces.length > 0) clauses.push(this.anyOf(namespaces.map((id) => call.addNamespace(query, id))));
    if (segment.dead) clauses.push(call.addLivePages(query));
    call.finishQuery(query, this.allOf(clauses));
  }

  private cursorOf(plan: Plan): Cursor {
    switch (plan.kind) {
      case 'phrase':
        return this.phraseOf(plan);
      case 'wildcard':
        return this.wildcards.get(nameOf(plan))!;
      case 'all':
        return this.allOf(plan.of.map((clause) => this.cursorOf(clause)));
      case 'any':
        return this.anyOf(plan.of.map((clause) => this.cursorOf(clause)));
      case 'not':
        return this.call.addNegation(this.query, this.cursorOf(plan.of));
      case 'checked': {
        const needs = plan.needs ? this.cursorOf(plan.needs) : this.allOf([]);
        const checked = this.call.addChecked(this.query, needs, plan.readsText ?? true, plan.nextRun !== undefined);
        this.clauses.checks.set(checked, plan);
        return asCursor(checked);
      }
    }
  }

  private phraseOf({ terms, slop }: PhrasePlan): Cursor {
    const { call, query, words } = this;
    if (terms.length <= 1) return this.allOf(terms.map((term) => asCursor(words.get(term)!)));
    const pattern = call.newPattern(query, Math.min(slop, END));
    for (const term of terms) call.extendPattern(pattern, words.get(term)!);
    return call.addPhrase(query, pattern);
  }

  private allOf(clauses: Cursor[]): Cursor {
    if (clauses.length === 1) return clauses[0];
    const conjunction = this.call.addConjunction(this.query);
    for (const clause of new Set(clauses)) this.call.extendConjunction(conjunction, clause);
    return asCursor(conjunction);
  }

  private anyOf(clauses: Cursor[]): Cursor {
    if (clauses.length === 1) return clauses[0];
    const union = this.call.addUnion(this.query);
    for (const clause of new Set(clauses)) this.call.extendUnion(union, clause);
    return asCursor(union);
  }
}
