import { TrendView } from '@vedic/segment';
import { matchersOf, type Matcher } from '../../engine/matcher.js';
import type { Call } from '../../request/call.js';
import { PageSet } from '../../request/names/page-set.js';
import { planQuery } from '../../scans/plan-query.js';
import type { Trend, TrendOptions, TrendPoint } from './types.js';

interface Bucket {
  name: string;
  start: number;
  /** The changes from the last second of the period before to its own. */
  pageStep: number;
  occurrenceStep: number;
}

function periodsBetween(firstTime: number, lastTime: number, by: Trend['by']): Bucket[] {
  const date = new Date(firstTime * 1000);
  date.setUTCHours(0, 0, 0);
  date.setUTCMonth(by === 'year' ? 0 : date.getUTCMonth(), 1);
  const periods: Bucket[] = [];
  for (; date.getTime() <= lastTime * 1000; date.setUTCMonth(date.getUTCMonth() + (by === 'year' ? 12 : 1))) {
    const year = String(date.getUTCFullYear()).padStart(4, '0');
    const name = by === 'year' ? year : `${year}-${String(date.getUTCMonth() + 1).padStart(2, '0')}`;
    periods.push({ name, start: date.getTime() / 1000, pageStep: 0, occurrenceStep: 0 });
  }
  return periods;
}

function addSteps({ query, segment }: Matcher, pages: PageSet, periods: Bucket[], options: TrendOptions): void {
  const { firstRun, endRun } = pages.runsOf(segment);
  query.tick(firstRun);
  query.use((kernel, pointer) => {
    const { call } = kernel;
    const floats = (address: number): Float64Array => new Float64Array(kernel.data.buffer, address, periods.length);
    const scope = call.newScope(pointer, -Infinity, Infinity, Boolean(options.skipReverted));
    const trend = new TrendView(kernel, call.newTrend(pointer, scope, periods.length, Boolean(options.occurrences)));
    floats(trend.starts).set(periods.map(({ start }) => start));
    call.collectTrend(trend.pointer, firstRun, endRun);
    floats(trend.pageSteps).forEach((step, i) => (periods[i].pageStep += step));
    floats(trend.occurrenceSteps).forEach((step, i) => (periods[i].occurrenceStep += step));
  });
  query.release();
}

export function trend(call: Call<TrendOptions>, query: string): Trend {
  const { snapshot, options } = call;
  const plan = planQuery(call, query);
  const by = call.option('by');
  const pages = new PageSet(call);
  const { firstTime, lastTime } = snapshot.counts;
  if (firstTime === null || lastTime === null) return { by, points: [], notes: call.notes };

  const periods = periodsBetween(firstTime, lastTime, by);
  for (const matcher of matchersOf(call, plan, pages.namespaces)) addSteps(matcher, pages, periods, options);
  let [matching, occurrences] = [0, 0];
  const points = periods.map(({ name, pageStep, occurrenceStep }): TrendPoint => {
    const point = { period: name, pages: (matching += pageStep) };
    return options.occurrences ? { ...point, occurrences: (occurrences += occurrenceStep) } : point;
  });
  return { by, points, notes: call.notes };
}
