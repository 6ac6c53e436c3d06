import type { Snapshot } from './snapshot.js';

interface Entries<T> {
  /** By page id, the least recently used first. */
  byPage: Map<number, { value: T; bytes: number }>;
  bytes: number;
}

/** Keeps what took a page's whole history to work out, within a share of each open index's budget for caches. */
export class PageCache<T extends { readonly bytes: number }> {
  private readonly bySnapshot = new WeakMap<Snapshot, Entries<T>>();

  constructor(private readonly share: number) {}

  /** Takes the value out, so that one which is left half changed by a failure is not met again. */
  take(snapshot: Snapshot, pageId: number): T | undefined {
    const entries = this.entriesOf(snapshot);
    const entry = entries.byPage.get(pageId);
    entries.byPage.delete(pageId);
    entries.bytes -= entry?.bytes ?? 0;
    return entry?.value;
  }

  /** A value larger than the budget is still kept, alone, since the next question is likely to be about the same page. */
  put(snapshot: Snapshot, pageId: number, value: T): void {
    const entries = this.entriesOf(snapshot);
    const { bytes } = value;
    for (const oldest of entries.byPage.keys()) {
      if (entries.bytes + bytes <= this.share * snapshot.cacheBytes) break;
      this.take(snapshot, oldest);
    }
    entries.byPage.set(pageId, { value, bytes });
    entries.bytes += bytes;
  }

  private entriesOf(snapshot: Snapshot): Entries<T> {
    if (!this.bySnapshot.has(snapshot)) this.bySnapshot.set(snapshot, { byPage: new Map(), bytes: 0 });
    return this.bySnapshot.get(snapshot)!;
  }
}
