import { firstPassing } from '@vedic/common';
import type { Segment, VersionPlace } from '@vedic/segment';

/** An edit that has passed the filters, with just enough to put it in order. */
export interface FoundEdit extends VersionPlace {
  segment: Segment;
  pageId: number;
  time: number;
  revisionId: number;
}

/** Some found edits, at least one. Most batches are only counted, and never read. */
export interface Batch {
  count: number;
  /** The time of the newest. */
  newest: number;
  /** By page id, then oldest first. It may leave out those from before `since`. */
  read(since: number): FoundEdit[];
}

/** A run's versions. Format 2 has them in a table, which spares decoding the whole run for the sake of one. */
export class RunVersions {
  readonly count: number;
  readonly namespace: number;
  private readonly first: number;

  constructor(
    readonly segment: Segment,
    readonly run: number,
  ) {
    const table = segment.versions;
    this.first = table?.firstOf(run) ?? 0;
    this.count = table ? table.firstOf(run + 1) - this.first : segment.runs.timeline(run).times.length;
    this.namespace = table?.namespaceOf(run) ?? segment.runs.timeline(run).namespace;
  }

  timeOf(version: number): number {
    return this.segment.versions?.time(this.first + version) ?? this.segment.runs.timeline(this.run).times[version];
  }

  /** The first version for which this is true of its time, as it must be of all later ones; or `count`. */
  firstWhen(isLateEnough: (time: number) => boolean): number {
    if (isLateEnough(-Infinity)) return 0;
    if (!isLateEnough(Infinity)) return this.count;
    return firstPassing(0, this.count, (version) => isLateEnough(this.timeOf(version)));
  }

  found(versions: number[]): FoundEdit[] {
    const { segment, run, first } = this;
    const table = segment.versions;
    const pageId = table?.pageIdOf(run) ?? segment.runs.timeline(run).pageId;
    return versions.map((version) => {
      const revisionId = table?.revisionId(first + version) ?? segment.runs.timeline(run).revisionIds[version];
      return { segment, run, version, pageId, time: this.timeOf(version), revisionId };
    });
  }
}

function newerFirst(a: FoundEdit, b: FoundEdit): number {
  return b.time - a.time || b.revisionId - a.revisionId || a.pageId - b.pageId;
}

/** The newest `wanted` of the items that are added, and any that tie with the last of them. */
class Newest<T> {
  /** Nothing older than this can be among them. */
  floor = -Infinity;
  private items: T[] = [];
  private pruneAt: number;

  constructor(
    private readonly wanted: number,
    private readonly timeOf: (item: T) => number,
  ) {
    this.pruneAt = wanted;
  }

  add(item: T): void {
    if (this.timeOf(item) >= this.floor && this.items.push(item) >= this.pruneAt) this.sorted();
  }

  sorted(): T[] {
    const { items, wanted, timeOf } = this;
    items.sort((a, b) => timeOf(b) - timeOf(a));
    if (items.length >= wanted) this.floor = wanted === 0 ? Infinity : timeOf(items[wanted - 1]);
    this.items = items.filter((item) => timeOf(item) >= this.floor);
    this.pruneAt = 2 * Math.max(wanted, this.items.length);
    return this.items;
  }
}

/** Counts all the edits. The newest lie in the batches with the newest times, so only those are read. */
export function newestOf(streams: Iterable<Batch>[], wanted: number): { total: number; newest: FoundEdit[] } {
  const batches = new Newest<Batch>(wanted, ({ newest }) => newest);
  let total = 0;
  for (const stream of streams) {
    for (const batch of stream) {
      total += batch.count;
      batches.add(batch);
    }
  }
  const edits = new Newest<FoundEdit>(wanted, ({ time }) => time);
  for (const batch of batches.sorted()) {
    if (batch.newest < edits.floor) break;
    for (const found of batch.read(Math.max(batches.floor, edits.floor))) edits.add(found);
  }
  return { total, newest: edits.sorted().sort(newerFirst).slice(0, wanted) };
}
