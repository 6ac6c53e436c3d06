import { firstPassing, parseTypedTime, VedicError, type Site, type Timeline } from '@vedic/common';
import { asField, type Naming } from './declarations.js';
import { usage } from './options.js';
import type { Scope, Time } from './types.js';

/** An index of format 1 has no language, but the addresses of Wikimedia's and Fandom's wikis have it in them. */
function languageOf({ language, baseUrl }: Site): string | undefined {
  const [, inHost, inPath] = /\/\/(?:(?!www)([a-z]{2,3})\.|[^/]+\/([a-z]{2})\/)/.exec(baseUrl ?? '') ?? [];
  return language ?? inHost ?? inPath;
}

export function timeOption(parameter: string, value: Time, edge: 'first' | 'last', site: Site, name: Naming): number {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return Math.floor(value.getTime() / 1000);
  const text = String(value);
  const time = parseTypedTime(text, languageOf(site));
  if ('first' in time) return time[edge];
  const place = time.position > 0 ? ` at character ${time.position + 1}` : '';
  throw new VedicError(
    'USAGE',
    `The date ${JSON.stringify(text.slice(0, 60))} in ${name(parameter)} is not valid${place}: ${time.problem}. ` +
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

  static of({ at, from, to, latest }: Scope, site: Site, name = asField): TimeRange {
    const has = (value: unknown): value is Time => value !== undefined && value !== null;
    const given = [has(at) && 'at', latest && 'latest', (has(from) && 'from') || (has(to) && 'to')].filter(
      (option) => typeof option === 'string',
    );
    if (given.length > 1)
      throw usage(given[1], `${name(given[0])} and ${name(given[1])} cannot be used together. Give one scope.`);
    if (latest) return new TimeRange(Number.MAX_VALUE, Infinity);
    if (has(at)) {
      const time = timeOption('at', at, 'last', site, name);
      return new TimeRange(time, time);
    }
    const range = new TimeRange(
      has(from) ? timeOption('from', from, 'first', site, name) : -Infinity,
      has(to) ? timeOption('to', to, 'last', site, name) : Infinity,
    );
    if (range.start > range.end)
      throw usage('from', `${name('from')} (${from}) is after ${name('to')} (${to}). Swap them.`);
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
