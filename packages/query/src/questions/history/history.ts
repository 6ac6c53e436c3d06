import { formatTime, NO_STATE, type CreditReader } from '@vedic/common';
import type { StoredPage, VersionPlace } from '@vedic/segment';
import type { Call } from '../../request/call.js';
import { ContributorFilter } from '../../request/names/contributor-filter.js';
import { findPage } from '../../request/names/find-page.js';
import type { PageName } from '../../request/types.js';
import type { History, HistoryOptions, Version } from './types.js';

interface Chosen extends VersionPlace {
  /** Among all the versions of the page. */
  number: number;
  /** Tokens in the known version before. */
  lengthBefore: number;
}

/** The versions that pass the filters, oldest first. */
function choose(call: Call<HistoryOptions>, page: StoredPage): Chosen[] {
  const { from, to, user } = call.options;
  const range = call.timeRange({ from, to });
  const users = ContributorFilter.of(call, user);
  const chosen: Chosen[] = [];
  for (let run = page.firstRun, number = 0, lengthBefore = 0; run < page.endRun; run++) {
    call.tick((run - page.firstRun) / (page.endRun - page.firstRun));
    const { states, lengths, times } = page.timeline(run);
    let credits: CreditReader | undefined;
    for (let version = 0; version < states.length; version++, number++) {
      const passes =
        range.includes(times[version]) &&
        (!users || users.matches((credits ??= page.segment.credits(run)).read(version).contributor));
      if (passes) chosen.push({ run, version, number, lengthBefore });
      if (states[version] !== NO_STATE) lengthBefore = lengths[states[version]];
    }
  }
  for (const { name } of users?.unmatched ?? []) call.note(`None of these versions is by "${name}".`);
  return chosen;
}

/** `chosen` is oldest first, since credits can only be read forwards. */
function describe(page: StoredPage, chosen: Chosen[]): Version[] {
  if (chosen.length === 0) return [];
  const { reverts } = page.segment;
  const first = chosen[0].number;
  const restoredIds = reverts.restoredIds(page.firstRun, first, chosen.at(-1)!.number + 1);
  let credits: CreditReader;
  return chosen.map(({ run, version, number, lengthBefore }, i) => {
    if (run !== chosen[i - 1]?.run) credits = page.segment.credits(run);
    const { states, lengths, times, revisionIds } = page.timeline(run);
    const { contributor, comment, minor } = credits.read(version);
    const tokens = states[version] === NO_STATE ? null : lengths[states[version]];
    return {
      revisionId: revisionIds[version],
      timestamp: formatTime(times[version]),
      contributor,
      comment,
      minor,
      tokens,
      change: tokens === null ? null : tokens - lengthBefore,
      unknown: tokens === null,
      revertsTo: restoredIds[number - first],
      reverted: reverts.isUndone(run, version),
    };
  });
}

export function history(call: Call<HistoryOptions>, name: PageName): History {
  const { options, notes } = call;
  const offset = call.option('offset');
  const stop = offset + call.option('limit');
  const page = findPage(call, name);
  const chosen = choose(call, page);
  const versions = options.newestFirst
    ? describe(page, chosen.toReversed().slice(offset, stop).reverse()).reverse()
    : describe(page, chosen.slice(offset, stop));
  return { pageId: page.id, title: page.title, namespace: page.namespace, total: chosen.length, versions, notes };
}
