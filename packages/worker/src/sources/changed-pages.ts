import { ByteWriter, type CompareTask, type FrameWriter, type PageOrder, type TaskContext } from '@vedic/common';
import { pageById, type Snapshot, type StoredPage } from '@vedic/segment';
import type { SpoolWriter } from '../extract/spool-writer.js';
import type { SpooledPiece, SpoolReader } from '../index/spool-reader.js';
import { KillList } from '../update/kill-list.js';
import { findNews, isNewerThan } from '../update/news.js';
import { Notes } from '../xml/notes.js';
import type { RevisionSource } from './source.js';
import { pourRun, startPage } from './stored-revisions.js';

type Header = NonNullable<PageOrder['header']>;

function isSameHeader(a: Header, b: Header): boolean {
  return a.title === b.title && a.namespace === b.namespace && a.redirect === b.redirect;
}

/** The pages of a key range that an update changes, each with its stored versions and then the spooled ones. */
export class ChangedPages implements RevisionSource<void> {
  readonly notes = new Notes();
  readonly killed = new KillList();
  /** Offset of the frame that lists the pages which had been left out. */
  returningAt: number | null = null;
  private readonly returning = new ByteWriter();
  private done = 0;

  constructor(
    private readonly task: CompareTask,
    private readonly context: TaskContext,
    private readonly snapshot: Snapshot,
    private readonly spools: SpoolReader,
  ) {}

  report(title: string | null): void {
    this.context.progress(this.done, title);
  }

  pour(spool: SpoolWriter): void {
    const orders = (this.task.orders ?? []).toReversed();
    const obeyBefore = (key: number): void => {
      while (orders.length > 0 && orders.at(-1)!.key < key) this.pourPage(spool, orders.at(-1)!.key, [], orders.pop());
    };
    for (const places of this.spools.pages()) {
      const { key, title } = places[0];
      this.report(title);
      obeyBefore(key);
      this.pourPage(spool, key, places, orders.at(-1)?.key === key ? orders.pop() : undefined);
      for (const { weight } of places) this.done += weight;
    }
    obeyBefore(Infinity);
    spool.nextPage();
  }

  append(frames: FrameWriter): void {
    this.killed.append(frames);
    if (this.returning.length > 0) this.returningAt = frames.append(this.returning.written());
  }

  private pourPage(spool: SpoolWriter, key: number, places: SpooledPiece[], order: PageOrder | undefined): void {
    const stored = pageById(this.snapshot, key);
    if (stored ? !this.pourStored(spool, stored, places, order) : !this.admits(key, places)) return;
    for (const place of places) {
      startPage(spool, key, order?.header ?? place);
      const { count } = this.spools.rows(place);
      spool.copyPiece(this.spools.bytes(place), place.weight, count);
    }
  }

  /** Returns whether the page changes. */
  private pourStored(
    spool: SpoolWriter,
    page: StoredPage,
    places: SpooledPiece[],
    order: PageOrder | undefined,
  ): boolean {
    const header = page.timeline(page.firstRun);
    const { hasNews, superseded } = findNews(this.snapshot.manifest, page, places, this.spools);
    const dropped = new Set([...superseded, ...(order?.dropped ?? [])]);
    const isRenamed = order?.header && !isSameHeader(order.header, header);
    if (!hasNews && !isRenamed && dropped.size === 0 && !order?.isRemoved) return false;
    this.killed.add(page);
    if (order?.isRemoved) return true;
    startPage(spool, page.id, order?.header ?? header);
    for (let run = page.firstRun; run < page.endRun; run++) pourRun(spool, page.segment, run, dropped);
    return true;
  }

  /** A page that was left out stays out unless there is newer word of it. A live wiki's word is always the newest. */
  private admits(key: number, places: SpooledPiece[]): boolean {
    const leftOut = this.task.orders ? undefined : this.snapshot.ledger?.findLeftOut(key);
    if (!leftOut) return true;
    if (!isNewerThan(leftOut, places, this.spools)) return false;
    this.returning.varint(key);
    return true;
  }
}
