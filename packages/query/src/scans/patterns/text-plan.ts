import { BoundedMap } from '@vedic/common';
import type { Segment } from '@vedic/segment';
import type { CheckedPlan, Plan, StateSet } from '../../engine/plan.js';
import { addAll, isEmpty, removeAll } from '../../engine/state-sets.js';
import type { TextPattern } from '../lines/text-counter.js';

/** The hits that are shown are asked about again for their periods, so the last runs with matches are remembered. */
const MAX_REMEMBERED = 256;

interface Known {
  segment: Segment;
  asked: StateSet;
  found: StateSet;
}

/** True of the versions in which a pattern matches. */
export class TextPlan implements CheckedPlan {
  readonly kind = 'checked';
  readonly needs: Plan | null;
  private readonly known = new BoundedMap<number, Known>(MAX_REMEMBERED);

  constructor(readonly pattern: TextPattern) {
    this.needs = pattern.needs;
  }

  check(segment: Segment, run: number, wanted: StateSet): StateSet | null {
    let known = this.known.get(run);
    if (known?.segment !== segment) known = undefined;
    const unknown = known ? removeAll(wanted.slice(), known.asked) : wanted;
    const found = isEmpty(unknown) ? null : this.pattern.statesIn(segment, run, unknown);
    if (known) {
      addAll(known.asked, unknown);
      return found ? addAll(known.found, found) : known.found;
    }
    if (found) this.known.keep(run, { segment, asked: wanted.slice(), found });
    return found;
  }

  count(segment: Segment, run: number): Int32Array | null {
    return this.pattern.count(segment, run);
  }
}
