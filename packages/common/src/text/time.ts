/** The first and last second, since 1970, of what a possibly partial time names. */
export interface TimeSpan {
  first: number;
  last: number;
}

export interface TimeFault {
  problem: string;
  position: number;
}

const DAY = 86400;

const FIELDS = [
  { name: 'month', low: 1, high: 12, separator: /[-/.]?/y },
  { name: 'day', low: 1, high: 31, separator: /[-/.]?/y },
  { name: 'hour', low: 0, high: 23, separator: /[Tt ]?/y },
  { name: 'minute', low: 0, high: 59, separator: /:?/y },
  { name: 'second', low: 0, high: 59, separator: /:?/y },
];

/** Date.UTC reads years below 100 as 19xx, so this counts from 400 years later, when the calendar repeats. */
export function toSeconds(year: number, month = 1, day = 1, hour = 0, minute = 0, second = 0): number {
  return Date.UTC(year + 400, month - 1, day, hour, minute, second) / 1000 - 146097 * DAY;
}

function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

/** Avoids `Date`, which is slower for each hit and loads the time zones on first use. */
export function formatTime(seconds: number): string {
  let year = 1970 + Math.floor(seconds / (365.2425 * DAY)) + 1;
  if (!(year > 2 && year < 9999)) return `${new Date(seconds * 1000).toISOString().slice(0, -5)}Z`;
  // Both guesses may be too late, and are never too early.
  while (toSeconds(year) > seconds) year--;
  let month = Math.min(12, Math.floor((seconds - toSeconds(year)) / (28 * DAY)) + 1);
  while (toSeconds(year, month) > seconds) month--;
  const rest = Math.floor(seconds - toSeconds(year, month));
  const date = `${String(year).padStart(4, '0')}-${twoDigits(month)}-${twoDigits(Math.floor(rest / DAY) + 1)}`;
  return `${date}T${twoDigits(Math.floor(rest / 3600) % 24)}:${twoDigits(Math.floor(rest / 60) % 60)}:${twoDigits(rest % 60)}Z`;
}

/** Reads ISO 8601 from a year down to a second, with or without separators, and an optional offset. */
export function parseTime(text: string): TimeSpan | TimeFault {
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  };
  take(/\s*/y);
  const year = take(/\d{4}/y);
  if (!year) return { problem: 'it must start with a year of four digits', position: at };
  const values: [number, ...number[]] = [Number(year)];
  for (const { name, low, high, separator } of FIELDS) {
    const before = at;
    const digits = take(take(separator) ? /\d\d?/y : /\d\d/y);
    if (!digits) {
      at = before;
      break;
    }
    const most = name === 'day' ? (toSeconds(values[0], values[1] + 1) - toSeconds(values[0], values[1])) / DAY : high;
    if (Number(digits) < low || Number(digits) > most) {
      return { problem: `the ${name} must be from ${low} to ${most}`, position: at - digits.length };
    }
    values.push(Number(digits));
  }
  if (values.length === 6) take(/[.,]\d+/y);
  const zoneAt = at;
  const zone = take(values.length >= 3 ? / ?(?:UTC|Z|[+-]\d\d(?::?\d\d)?)/iy : /Z/iy) ?? '';
  const [, sign = '+', hours = '0', minutes = '0'] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  if (Number(hours) > 23 || Number(minutes) > 59) return { problem: 'the offset is out of range', position: zoneAt };
  take(/\s*/y);
  if (at < text.length) return { problem: `"${text.slice(at, at + 20)}" is not expected here`, position: at };

  const offset = (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
  const first = toSeconds(...values) - offset;
  values[values.length - 1]++;
  return { first, last: toSeconds(...values) - offset - 1 };
}
