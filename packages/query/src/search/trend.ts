import { choiceOption } from '../call/options.js';
import { planQuery } from '../language/plan-query.js';
import { PageSet } from '../pages/page-set.js';
import type { Call } from '../call/call.js';
import type { Trend, TrendOptions } from './types.js';
import { Matcher } from './matcher.js';

export function trend(call: Call<TrendOptions>, query: string): Trend {
  const [segment] = call.snapshot.segments;
  const matcher = new Matcher(call, segment, planQuery(call, query));
  const by = choiceOption('by', call.options.by, ['month', 'year']);
  const pages = new PageSet(call);
  const { firstRun, endRun } = pages.runsOf(segment);
  const periodOf = (time: number): number => {
    const date = new Date(time * 1000);
    return by === 'year' ? date.getUTCFullYear() : date.getUTCFullYear() * 12 + date.getUTCMonth();
  };
  const { firstTime, lastTime } = call.snapshot.counts;
  const first = periodOf(firstTime!);
  // A match that starts in a period counts at its end; one that stops in it does not.
  const steps = new Float64Array(periodOf(lastTime!) - first + 1);
  for (let run = matcher.nextRun(firstRun); run < endRun; run = matcher.nextRun(run + 1)) {
    const timeline = segment.runs.timeline(run);
    if (!pages.admits(timeline) || !matcher.matchAll(run)) continue;
    let isMatching = false;
    timeline.states.forEach((state, version) => {
      if (matcher.holds(state) === isMatching) return;
      isMatching = !isMatching;
      steps[periodOf(timeline.times[version]) - first] += isMatching ? 1 : -1;
    });
    if (isMatching && timeline.until !== Infinity) steps[periodOf(timeline.until) - first]--;
  }

  const digits = (value: number, width: number): string => String(value).padStart(width, '0');
  let matching = 0;
  const points = Array.from(steps, (step, index) => {
    const period = first + index;
    const name =
      by === 'year' ? digits(period, 4) : `${digits(Math.floor(period / 12), 4)}-${digits((period % 12) + 1, 2)}`;
    return { period: name, pages: (matching += step) };
  });
  return { by, points, notes: call.notes };
}
