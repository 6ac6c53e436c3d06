import { formatTime, NO_STATE, type CreditReader } from '@vedic/common';
import { wholeOption } from '../call/options.js';
import type { Call } from '../call/call.js';
import type { PageName } from '../call/types.js';
import type { History, HistoryOptions, Version } from './types.js';
import { findPage } from './find-page.js';
import { Reverts, UNDONE } from './reverts.js';

export function history(call: Call<HistoryOptions>, page: PageName): History {
  const { options } = call;
  const offset = wholeOption('offset', options.offset, 0);
  const stop = offset + wholeOption('limit', options.limit, Infinity);
  const { segment, firstRun } = findPage(call, page);
  const reverts = new Reverts(segment, firstRun);
  const { revisionIds, marks } = reverts;
  const restoredIds = reverts.restoredIds(offset, stop);
  const versions: Version[] = [];
  for (let run = firstRun, number = 0, lengthBefore = 0; number < Math.min(stop, revisionIds.length); run++) {
    const { states, lengths, times } = segment.runs.timeline(run);
    let credits: CreditReader | undefined;
    for (let version = 0; version < states.length && number < stop; version++, number++) {
      const tokens = states[version] === NO_STATE ? null : lengths[states[version]];
      if (number >= offset) {
        versions.push({
          revisionId: revisionIds[number],
          timestamp: formatTime(times[version]),
          ...(credits ??= segment.credits(run)).read(version),
          tokens,
          change: tokens === null ? null : tokens - lengthBefore,
          unknown: tokens === null,
          revertsTo: restoredIds[number - offset],
          reverted: marks[number] === UNDONE,
        });
      }
      lengthBefore = tokens ?? lengthBefore;
    }
  }
  const { pageId, title, namespace } = segment.runs.timeline(firstRun);
  return { pageId, title, namespace, total: revisionIds.length, versions };
}
