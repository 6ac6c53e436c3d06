// Whether the spooled revisions of a page would change what is stored. Like a build, an update keeps the first copy
// of a revision that has the most text, and the stored copy is the first.
import { FIRST_SYNTHETIC_ID, NO_STATE, type LeftOutPage, type Manifest } from '@vedic/common';
import type { StoredPage } from '@vedic/segment';
import type { SpooledPiece, SpoolReader } from '../index/spool-reader.js';
import { BLANK, TEXT, UNKNOWN } from '../piece-layout.js';

interface Row {
  /** 0 if it has none. */
  revisionId: number;
  time: number;
  content: number;
}

function* rowsOf(places: SpooledPiece[], spools: SpoolReader): Generator<Row> {
  for (const place of places) {
    const rows = spools.rows(place);
    for (let row = 0; row < rows.count; row++)
      yield { revisionId: rows.id(row), time: rows.time(row), content: Math.min(rows.content(row), TEXT) };
  }
}

function isLater(a: Omit<Row, 'content'>, b: Omit<Row, 'content'>): boolean {
  return (a.time - b.time || a.revisionId - b.revisionId) > 0;
}

export function isNewerThan(leftOut: LeftOutPage, places: SpooledPiece[], spools: SpoolReader): boolean {
  for (const row of rowsOf(places, spools)) if (isLater(row, leftOut)) return true;
  return false;
}

/** What a page holds, by revision id. */
class Holdings {
  versions = 0;
  readonly contents = new Map<number, number>();
  /** Ids of the versions that came from a format which kept less of them than a dump has. */
  readonly lossy = new Set<number>();
  /** Versions without an id can be told apart only by their time. */
  private readonly unnamedAt = new Map<number, number>();

  constructor(page: StoredPage, mayBeLossy: boolean) {
    for (let run = page.firstRun; run < page.endRun; run++) {
      const { revisionIds, times, states, lengths } = page.timeline(run);
      const credits = mayBeLossy ? page.segment.credits(run) : null;
      const contents = lengths.map((length, state) =>
        length > 0 || page.segment.texts.ofState(run, state).length > 0 ? TEXT : BLANK,
      );
      revisionIds.forEach((id, version) => {
        if (id >= FIRST_SYNTHETIC_ID) this.unnamedAt.set(times[version], 1 + (this.unnamedAt.get(times[version]) ?? 0));
        this.contents.set(id, states[version] === NO_STATE ? UNKNOWN : contents[states[version]]);
        if (credits?.read(version).model === null) this.lossy.add(id);
      });
      this.versions += revisionIds.length;
    }
  }

  /** Each version answers for one spooled revision. */
  takeUnnamed(time: number): boolean {
    const left = this.unnamedAt.get(time) ?? 0;
    this.unnamedAt.set(time, left - 1);
    return left > 0;
  }
}

/** `superseded` has the ids of the stored versions that give way to a spooled copy with as much text. */
export function findNews(
  { recipe, format, isUpgraded = false }: Manifest,
  page: StoredPage,
  places: SpooledPiece[],
  spools: SpoolReader,
): { hasNews: boolean; superseded: number[] } {
  const found = { hasNews: false, superseded: [] as number[] };
  if (places.length === 0) return found;
  const held = new Holdings(page, isUpgraded || !format.hasFullCredits);
  const { times, revisionIds } = page.timeline(page.firstRun);
  const oldest = { time: times[0], revisionId: revisionIds[0] < FIRST_SYNTHETIC_ID ? revisionIds[0] : 0 };
  const isFull = held.versions >= (recipe.options.maxVersions ?? Infinity);
  for (const row of rowsOf(places, spools)) {
    if (isFull && isLater(oldest, row)) continue;
    const content = held.contents.get(row.revisionId);
    if (row.revisionId === 0) found.hasNews ||= !held.takeUnnamed(row.time);
    else if (content === undefined || row.content > content) found.hasNews = true;
    else if (row.content === content && held.lossy.has(row.revisionId)) found.superseded.push(row.revisionId);
  }
  return found;
}
