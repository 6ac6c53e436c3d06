import { averageLength, END, type Pointer } from '@vedic/common';
import { StateSetView, UNDONE, type KernelQuery, type QueryKernel, type Segment } from '@vedic/segment';
import type { Call } from '../request/call.js';
import { Clauses, CursorBuilder, type Leaves } from './cursor-builder.js';
import type { Plan, StateSet } from './plan.js';
import { hasState } from './state-sets.js';

export function statesAt(kernel: QueryKernel, set: Pointer<'StateSet'>): StateSet {
  const { bits, words } = new StateSetView(kernel, set);
  return kernel.ints(bits, words);
}

/**
 * A plan in one segment's kernel, and the host's side of it. What it runs for the kernel may use the kernel too and so
 * move its memory, which is why no view of that is kept across such a call.
 */
export class SegmentQuery implements KernelQuery {
  private kernel!: QueryKernel;

  constructor(
    private readonly call: Call,
    private readonly segment: Segment,
    private readonly plan: Plan,
    private readonly leaves: Leaves,
    private readonly namespaces: readonly number[],
    private readonly clauses = new Clauses(),
  ) {}

  /**
   * The same query with cursors of its own. They run inside this query's calls, so this query answers the kernel for
   * them.
   */
  twin(): SegmentQuery {
    return new SegmentQuery(this.call, this.segment, this.plan, this.leaves, [], this.clauses);
  }

  use<T>(work: (kernel: QueryKernel, query: Pointer<'Query'>) => T): T {
    return this.segment.kernel.run(this, work);
  }

  release(): void {
    this.segment.kernel.release(this);
  }

  build(kernel: QueryKernel, kernelSegment: Pointer<'Segment'>): Pointer<'Query'> {
    const { segment } = this;
    const query = kernel.call.newQuery(
      kernelSegment,
      this.call.snapshot.averageLength,
      averageLength(segment.info.counts),
    );
    this.kernel = kernel;
    new CursorBuilder(kernel.call, query, this.clauses).build(segment, this.plan, this.leaves, this.namespaces);
    return query;
  }

  tick(run: number): void {
    let [done, all] = [0, 0];
    for (const segment of this.call.snapshot.segments) {
      if (segment === this.segment) done = all + Math.max(0, run);
      all += segment.runs.count;
    }
    this.call.tick(done / Math.max(1, all));
  }

  listTerms(wildcard: Pointer<'Wildcard'>): void {
    const { call } = this.kernel;
    for (const { postings, start, end, skips } of this.clauses.expansions.get(wildcard)!.terms())
      if (!call.addList(wildcard, postings, start, end, skips)) return;
  }

  nextToCheck(clause: Pointer<'Checked'>, target: number): number {
    return Math.min(END, Math.max(target, this.clauses.checks.get(clause)!.nextRun!(this.segment, target)));
  }

  checkStates(clause: Pointer<'Checked'>, run: number, states: Pointer<'StateSet'>): boolean {
    const { kernel } = this;
    this.tick(run);
    const found = this.clauses.checks.get(clause)!.check(this.segment, run, statesAt(kernel, states).slice());
    if (!found) return false;
    const kept = statesAt(kernel, states);
    let any = 0;
    for (let word = 0; word < kept.length; word++) any |= kept[word] &= found[word];
    return any !== 0;
  }

  countInStates(clause: Pointer<'Checked'>, run: number, states: Pointer<'StateSet'>, counts: Pointer<'Ints'>): void {
    const found = this.clauses.checks.get(clause)!.count?.(this.segment, run);
    if (!found) return;
    const wanted = statesAt(this.kernel, states);
    const sums = this.kernel.ints(counts, 32 * wanted.length);
    found.forEach((count, state) => {
      if (hasState(wanted, state)) sums[state] += count;
    });
  }

  markReverted(run: number, versions: Pointer<'Ints'>): void {
    const marks = this.segment.reverts.marksOf(run);
    if (!marks) return;
    const bits = this.kernel.ints(versions, (marks.length + 31) >> 5).fill(0);
    for (let version = 0; version < marks.length; version++)
      if (marks[version] === UNDONE) bits[version >> 5] |= 1 << version;
  }
}
