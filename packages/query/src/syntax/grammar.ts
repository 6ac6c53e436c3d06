// Joins the clauses of a query by its operators. NOT binds tightest, then OR, then AND.
import { fault } from './faults.js';
import type { Item } from './items.js';
import type { Clause, Query } from './query.js';

const MAX_DEPTH = 32;

/** A bracket, or an item that asks for something. An operator is still the word that it spells. */
export interface Step extends Item {
  clause: Clause | null;
}

export interface Parse {
  query: Query;
  /** The steps that were taken as AND, OR or NOT. */
  operators: Set<Step>;
}

function groupOf(kind: 'all' | 'any', of: Query[]): Query {
  return of.length === 1 ? of[0] : { kind, of };
}

export class Grammar {
  private next = 0;
  private readonly operators = new Set<Step>();

  /** No group in `steps` is empty. Words that are not among `operatorWords` are only words. */
  constructor(
    private readonly text: string,
    private readonly steps: Step[],
    private readonly operatorWords: readonly string[],
    private readonly parameter: string,
  ) {}

  read(): Parse {
    return { query: this.all(0), operators: this.operators };
  }

  private all(depth: number): Query {
    const clauses = [this.any(depth)];
    while (this.next < this.steps.length && this.steps[this.next].kind !== 'close') {
      this.take('AND');
      clauses.push(this.any(depth));
    }
    return groupOf('all', clauses);
  }

  private any(depth: number): Query {
    const clauses = [this.one(depth)];
    while (this.take('OR')) clauses.push(this.one(depth));
    return groupOf('any', clauses);
  }

  private one(depth: number): Query {
    const step = this.steps[this.next];
    if (depth > MAX_DEPTH) throw fault(this.parameter, `it nests deeper than the limit of ${MAX_DEPTH}`, step.start);
    if (this.take('NOT')) return { kind: 'not', of: this.one(depth + 1), position: step.start };
    if (this.spells(step, 'OR') && !this.touchesBracket(step)) {
      const problem = 'OR needs a word or phrase on each side. To search for the word, write it in lower case';
      throw fault(this.parameter, problem, step.start);
    }
    this.next++;
    const query = step.clause ?? this.all(depth + 1);
    if (step.kind === 'open') this.next++;
    return step.hasMinus ? { kind: 'not', of: query, position: step.start - 1 } : query;
  }

  /** Passes over this operator if it comes next and has something after it. */
  private take(operator: string): boolean {
    const [step, after] = [this.steps[this.next], this.steps[this.next + 1]];
    if (!step || !after || after.kind === 'close' || !this.spells(step, operator)) return false;
    if (operator !== 'OR' && this.spells(after, 'OR')) return false;
    if (operator === 'NOT' && this.spells(after, 'AND')) return false;
    this.operators.add(step);
    this.next++;
    return true;
  }

  private spells({ kind, text, hasMinus, keyword }: Step, operator: string): boolean {
    return text === operator && kind === 'bare' && !hasMinus && !keyword && this.operatorWords.includes(operator);
  }

  /** As in `Portland (OR)`. */
  private touchesBracket({ start, end }: Step): boolean {
    return /[()]/.test(`${this.text[start - 1]}${this.text[end]}`);
  }
}
