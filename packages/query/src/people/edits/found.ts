import type { Segment } from '../../reader/segment.js';
import type { VersionPlace } from '../../reader/stored-page.js';

/** An edit that has passed the filters, with just enough to put it in order. */
export interface Found extends VersionPlace {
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
  /** By page id, then oldest first. */
  read(): Found[];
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

  found(versions: number[]): Found[] {
    const { segment, run, first } = this;
    const table = segment.versions;
    const pageId = table?.pageIdOf(run) ?? segment.runs.timeline(run).pageId;
    return versions.map((version) => {
      const revisionId = table?.revisionId(first + version) ?? segment.runs.timeline(run).revisionIds[version];
      return { segment, run, version, pageId, time: this.timeOf(version), revisionId };
    });
  }
}

function newerFirst(a: Found, b: Found): number {
  return b.time - a.time || b.revisionId - a.revisionId || a.pageId - b.pageId;
}

/** The batches that could hold one of the newest `wanted` edits, newest first. */
function newestBatches(batches: Batch[], wanted: number): Batch[] {
  batches.sort((a, b) => b.newest - a.newest);
  const oldest = batches[wanted - 1]?.newest ?? -Infinity;
  return batches.filter(({ newest }) => newest >= oldest);
}

/** Counts all the edits, and reads only as many batches as it takes to know the newest. */
export function newestOf(streams: Iterable<Batch>[], wanted: number): { total: number; newest: Found[] } {
  let total = 0;
  let kept: Batch[] = [];
  let pruneAt = 2 * wanted;
  for (const stream of streams) {
    for (const batch of stream) {
      total += batch.count;
      if (wanted === 0 || kept.push(batch) < pruneAt) continue;
      kept = newestBatches(kept, wanted);
      pruneAt = 2 * kept.length;
    }
  }
  let newest: Found[] = [];
  let oldest = -Infinity;
  pruneAt = wanted;
  for (const batch of newestBatches(kept, wanted)) {
    if (batch.newest < oldest) break;
    for (const found of batch.read()) if (found.time >= oldest) newest.push(found);
    if (newest.length < pruneAt) continue;
    newest = newest.sort(newerFirst).slice(0, wanted);
    oldest = newest[wanted - 1].time;
    pruneAt = 2 * wanted;
  }
  return { total, newest: newest.sort(newerFirst).slice(0, wanted) };
}
