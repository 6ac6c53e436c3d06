import {
  escapeXml,
  EXPORT_END,
  exportStart,
  FIRST_SYNTHETIC_ID,
  NO_STATE,
  PAGE_END,
  pageStart,
  revisionXml,
} from '@vedic/common';
import { allPages, RunTexts, storedCredit, type Respell, type StoredPage } from '@vedic/segment';
import type { Call } from '../../request/call.js';
import { findPage } from '../../request/names/find-page.js';
import type { ExportOptions } from './types.js';

/** An id that a build made up is left out, and a build of the export makes up the same again. */
function dumpedId(id: number): number | null {
  return id < FIRST_SYNTHETIC_ID ? id : null;
}

/** Each fragment is escaped once, however many versions have it. */
const escapeFragment: Respell = (bytes, start, end, out) =>
  out.raw(Buffer.from(escapeXml(bytes.toString('utf8', start, end))));

function* revisionsOf({ segment }: StoredPage, run: number): Generator<string> {
  const timeline = segment.runs.timeline(run);
  const { times, revisionIds, states } = timeline;
  const texts = new RunTexts(segment, run, escapeFragment);
  const sizes = segment.texts.stateSizes(run);
  const credits = segment.credits(run);
  for (let version = 0; version < times.length; version++) {
    const state = states[version];
    const text = state === NO_STATE ? null : { escaped: texts.ofState(state).toString(), bytes: sizes[state] };
    const credit = storedCredit(segment, run, version, credits);
    yield revisionXml({ ...credit, id: dumpedId(revisionIds[version]), time: times[version], text });
  }
}

function* documentOf(call: Call, pages: Iterable<StoredPage>, total: number): Generator<string> {
  yield exportStart(call.snapshot.site);
  let done = 0;
  for (const page of pages) {
    const { title, namespace, redirect } = page.timeline(page.firstRun);
    yield pageStart({ id: dumpedId(page.id), title, namespace, redirect });
    for (let run = page.firstRun; run < page.endRun; run++) {
      call.tick(done / total);
      yield* revisionsOf(page, run);
    }
    yield PAGE_END;
    done++;
  }
  yield EXPORT_END;
}

/** Finds the pages at once, so that a wrong title fails before anything is written. */
export function exportXml(call: Call<ExportOptions>): Iterable<string> {
  const { snapshot } = call;
  if (!snapshot.format.hasFullCredits)
    call.note(
      'This index is of format 1, which kept no user ids, content models or redirect targets, so the export has none.',
    );
  const names = call.option('pages');
  if (!names) return documentOf(call, allPages(snapshot), snapshot.counts.pages);
  const byId = new Map(names.map((name) => findPage(call, name)).map((page) => [page.id, page]));
  const pages = [...byId.values()].sort((a, b) => a.id - b.id);
  return documentOf(call, pages, pages.length);
}
