import { NO_STATE, type Timeline } from '@vedic/common';
import type { Segment } from './segment.js';

/** A version of a page, by its place in the page's segment. */
export interface VersionPlace {
  run: number;
  /** Its number in the run. */
  version: number;
}

/** A page and its whole history, which always lies in one segment: the runs `[firstRun, endRun)`. */
export class StoredPage {
  readonly id: number;
  readonly title: string;
  readonly namespace: number;
  readonly firstRun: number;
  readonly endRun: number;

  /** `run` is any of the page's runs. */
  constructor(
    readonly segment: Segment,
    run: number,
  ) {
    const { pageId, title, namespace, part } = segment.runs.timeline(run);
    this.id = pageId;
    this.title = title;
    this.namespace = namespace;
    this.firstRun = run - part;
    this.endRun = segment.runs.pageEnd(run);
  }

  get newest(): VersionPlace {
    return { run: this.endRun - 1, version: this.timeline(this.endRun - 1).times.length - 1 };
  }

  timeline(run: number): Timeline {
    return this.segment.runs.timeline(run);
  }

  timeOf({ run, version }: VersionPlace): number {
    return this.timeline(run).times[version];
  }

  revisionIdOf({ run, version }: VersionPlace): number {
    return this.timeline(run).revisionIds[version];
  }

  /** Null where the text is unknown. */
  textOf({ run, version }: VersionPlace): string | null {
    const state = this.timeline(run).states[version];
    return state === NO_STATE ? null : this.segment.texts.ofState(run, state).toString();
  }

  /** The version after or before this one. */
  neighbour({ run, version }: VersionPlace, step: 1 | -1): VersionPlace | null {
    if (version + step >= 0 && version + step < this.timeline(run).times.length)
      return { run, version: version + step };
    if (step > 0) return run + 1 < this.endRun ? { run: run + 1, version: 0 } : null;
    return run > this.firstRun ? { run: run - 1, version: this.timeline(run - 1).times.length - 1 } : null;
  }

  /** The last version before this one whose text is known: what an edit is compared with. */
  knownBefore(place: VersionPlace): VersionPlace | null {
    let before = this.neighbour(place, -1);
    while (before && this.timeline(before.run).states[before.version] === NO_STATE) before = this.neighbour(before, -1);
    return before;
  }
}
