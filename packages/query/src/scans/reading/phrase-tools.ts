import type { Namespaces } from '@vedic/common';
import { namespacesOf } from '@vedic/markup';
import type { Segment } from '@vedic/segment';
import { Matcher } from '../../engine/matcher.js';
import type { Plan } from '../../engine/plan.js';
import type { Call } from '../../request/call.js';
import { Speller } from './spellings.js';
import { StringTokenizer } from './string-tokenizer.js';

/** What the phrases of one question share. */
export class PhraseTools {
  readonly tokenizer: StringTokenizer;
  readonly speller: Speller;
  readonly namespaces: Namespaces;
  private readonly matchers = new Map<Plan, Map<Segment, Matcher>>();

  constructor(readonly call: Call) {
    const { snapshot } = call;
    this.tokenizer = new StringTokenizer(snapshot.format.tokenRule);
    this.speller = new Speller(snapshot);
    this.namespaces = namespacesOf(snapshot.site);
  }

  matcher(segment: Segment, plan: Plan): Matcher {
    const bySegment = this.matchers.get(plan) ?? new Map<Segment, Matcher>();
    if (!bySegment.has(segment)) this.matchers.set(plan, bySegment.set(segment, new Matcher(this.call, segment, plan)));
    return bySegment.get(segment)!;
  }

  /** Frees the kernel's memory for the matchers so far. */
  release(): void {
    for (const bySegment of this.matchers.values()) for (const matcher of bySegment.values()) matcher.release();
    this.matchers.clear();
  }
}
