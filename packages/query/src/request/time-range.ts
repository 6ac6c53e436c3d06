import { firstPassing, parseTypedTime, VedicError, type Site, type Timeline } from '@vedic/common';
import { usage } from './options.js';
import type { Scope, Time } from './types.js';

/** An index of format 1 has no language, but Wikimedia's and Fandom's addresses give it away. */
function languageOf({ language, baseUrl }: Site): string | undefined {
  const [, inHost, inPath] = /\/\/(?:(?!www)([a-z]{2,3})\.|[^/]+\/([a-z]{2})\/)/.exec(baseUrl ?? '') ?? [];
  return language ?? inHost ?? inPath;
}

export function timeOption(parameter: string, value: Time, edge: 'first' | 'last', site: Site): number {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return Math.floor(value.getTime() / 1000);
  const text = String(value);
  const time = parseTypedTime(text, languageOf(site));
  if ('first' in time) return time[edge];
  const place = time.position > 0 ? ` at character ${time.position + 1}` : '';
  throw new VedicError(
    'USAGE',
    `The "${parameter}" date ${JSON.stringify(text.slice(0, 60))} is not valid${place}: ${time.problem}. ` +
      'Write it like 2007, 2007-06-15, 15 June 2007 or 2007-06-15T12:00:00Z.',
    { parameter, position: time.position },
  );
}

/** How many of a run's versions were written by this time. */
function writtenBy(times: readonly number[], time: number): number {
  return firstPassing(0, times.length, (version) => times[version] > time);
}

/** The version live at `start`, and those written after it up to `end`. */
export class TimeRange {
  constructor(
    readonly start: number,
    readonly end: number,
  ) {}

  static of({ at, from, to, latest }: Scope, site: Site): TimeRange {
    const has = (value: unknown): value is Time => value !== undefined && value !== null;
    const given = [has(at) && 'at', latest && 'latest', (has(from) && 'from') || (has(to) && 'to')].filter(
      (name) => typeof name === 'string',
    );
    if (given.length > 1)
      throw usage(given[1], `"${given[0]}" and "${given[1]}" cannot be used together. Give one scope.`);
    if (latest) return new TimeRange(Number.MAX_VALUE, Infinity);
    if (has(at)) return new TimeRange(timeOption('at', at, 'last', site), timeOption('at', at, 'last', site));
    const range = new TimeRange(
      has(from) ? timeOption('from', from, 'first', site) : -Infinity,
      has(to) ? timeOption('to', to, 'last', site) : Infinity,
    );
    if (range.start > range.end) throw usage('from', `"from" (${from}) is after "to" (${to}). Swap them.`);
    return range;
  }

  /** Whether something was written from `start` to `end`. Unlike a scope, this leaves out what was merely live then. */
  includes(time: number): boolean {
    return time >= this.start && time <= this.end;
  }

  /** The run's versions in scope are `[first, stop)`. */
  first(run: Timeline): number {
    return run.until <= this.start ? run.times.length : Math.max(0, writtenBy(run.times, this.start) - 1);
  }

  stop(run: Timeline): number {
    return this.end === Infinity ? run.times.length : writtenBy(run.times, this.end);
  }
}
