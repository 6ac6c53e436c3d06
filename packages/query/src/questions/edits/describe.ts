import { addressOf, formatTime } from '@vedic/common';
import { PageCache, PageVersions, Reverts, StoredPage, UNDONE, type VersionPlace } from '@vedic/segment';
import type { DiffPart } from '../../request/answer-types.js';
import type { Call } from '../../request/call.js';
import { diffWords } from '../../scans/diff/word-diff.js';
import { countByOrigin, traceOrigins } from '../../scans/origins/trace.js';
import type { FoundEdit } from './found.js';
import type { Edit, EditText } from './types.js';

/** By version of a page. */
interface RevertTable {
  marks: Uint8Array;
  /** NaN where it restores nothing. */
  restoredIds: Float64Array;
  bytes: number;
}

const revertTables = new PageCache<RevertTable>(0.1);

function revertTableOf({ snapshot }: Call, { page, count }: PageVersions): RevertTable {
  let table = revertTables.take(snapshot, page.id);
  if (!table) {
    const reverts = new Reverts(page.segment, page.firstRun);
    const restoredIds = Float64Array.from(reverts.restoredIds(0, count), (id) => id ?? NaN);
    table = { marks: reverts.marks, restoredIds, bytes: 500 + 9 * count };
  }
  revertTables.put(snapshot, page.id, table);
  return table;
}

/** Describes the edits of one page, best in the order of its history. */
class PageEdits {
  private readonly versions: PageVersions;
  private readonly reverts: RevertTable;
  private fate: { written: readonly number[]; surviving: Map<number, number> } | undefined;

  constructor(
    private readonly call: Call,
    readonly page: StoredPage,
    private readonly tick: () => void,
  ) {
    this.versions = new PageVersions(page);
    this.reverts = revertTableOf(call, this.versions);
  }

  describe(found: FoundEdit, withText: boolean): Edit {
    const { page, versions, reverts } = this;
    const { contributor, comment, minor } = versions.creditOf(found);
    const number = versions.numberOf(found);
    const tokens = versions.tokensOf(found);
    const before = tokens === null ? null : page.knownBefore(found);
    const edit: Edit = {
      pageId: page.id,
      title: page.title,
      namespace: page.namespace,
      revisionId: found.revisionId,
      timestamp: formatTime(found.time),
      contributor,
      isAddress: contributor !== null && addressOf(contributor) !== null,
      comment,
      minor,
      tokens,
      change: tokens === null ? null : tokens - (before ? versions.tokensOf(before)! : 0),
      reverted: reverts.marks[number] === UNDONE,
      revertsTo: Number.isNaN(reverts.restoredIds[number]) ? null : reverts.restoredIds[number],
      url: this.call.snapshot.links.diff(page.title, found.revisionId),
    };
    if (withText) edit.text = tokens === null ? null : this.textOf(found, before);
    return edit;
  }

  private textOf(place: VersionPlace, before: VersionPlace | null): EditText {
    const { page, versions } = this;
    const parts = diffWords(before ? page.textOf(before)! : '', page.textOf(place)!);
    const passages = (wanted: DiffPart['kind']): string[] =>
      parts.filter(({ kind }) => kind === wanted).map(({ text }) => text);
    if (!this.fate) {
      const { origins, written } = traceOrigins(this.call, versions, versions.newestKnown!, this.tick);
      this.fate = { written, surviving: countByOrigin(origins) };
    }
    const number = versions.numberOf(place);
    const written = this.fate.written[number];
    // Later copies of a passage have its origin too.
    const surviving = Math.min(written, this.fate.surviving.get(number) ?? 0);
    return { added: passages('added'), removed: passages('removed'), written, surviving };
  }
}

/** `edits` come page by page. */
export function* describeEdits(call: Call, edits: Iterable<FoundEdit>, withText: boolean): Generator<Edit> {
  let current: PageEdits | undefined;
  let share = 0;
  const tick = (): void => call.tick(share);
  for (const found of edits) {
    share = found.run / found.segment.runs.count;
    tick();
    if (current?.page.id !== found.pageId)
      current = new PageEdits(call, new StoredPage(found.segment, found.run), tick);
    yield current.describe(found, withText);
  }
}
