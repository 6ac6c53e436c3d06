// Dates as people write them, and as wikis show them in histories and signatures.
import { asciiDigits } from './folding.js';
import { calendarWord, foldWord } from './month-names.js';
import { parseTime, type TimeFault, type TimeSpan } from './time.js';

const CLOCK =
  /(?<![\d.:/-])(\d\d?)(?::| ?h ?|(?<=(?:kello|klo|kl\.?|pukul) \d\d?)\.)(\d\d)(?:min)?(?::(\d\d))?(?: ?([ap])\.?m\b\.?)?/i;
/** The time zones that wiki signatures show. Ambiguous names, such as CST and IST, are refused. */
const ZONES: Record<string, string> = {
  UTC: '+00',
  GMT: '+00',
  Z: '+00',
  CET: '+01',
  CEST: '+02',
  MEZ: '+01',
  MESZ: '+02',
};
const ZONE = new RegExp(String.raw`^[\s(]*(${Object.keys(ZONES).join('|')})?([+-]\d\d?(?::?\d\d)?)?\b\)?`, 'i');
const LAST_ZONE = new RegExp(String.raw`\(?\b(${Object.keys(ZONES).join('|')})\)?\s*$`, 'i');
const NUMERIC_DATE = /^\W*(\d{1,4})([./-]) ?(\d{1,4})(?:\2 ?(\d{1,4}))?\W*$/;
const EAST_ASIAN_DATE = /^\s*(\d{4}) ?[年년](?: ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일])?)?\s*(?:\([^)]*\))?\s*$/;
/** Small words around the parts of a date, and the endings of ordinal numbers. */
const FILLERS = new Set(
  'of the at on st nd rd th er o a d de del di alle om um am den uhr kl klo kello pukul г года року р о в ב'.split(' '),
);

/** Year, month and day, as far as they are given. */
type DateParts = string[];

function fault(problem: string, position = 0): TimeFault {
  return { problem, position };
}

function readNumeric([, first, separator, second, third]: string[]): DateParts | TimeFault {
  if (first.length === 4) return [first, second, third].filter(Boolean);
  if ((third ?? second).length !== 4) return fault('it needs a year of four digits');
  if (third === undefined) return [second, first];
  const [a, b] = [Number(first), Number(second)];
  // Nobody puts the month first between dots.
  if (separator === '.' || a > 12 || a === b) return [third, second, first];
  if (b > 12) return [third, first, second];
  const iso = (month: string, day: string): string => `${third}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return fault(`it is ambiguous, and could mean ${iso(second, first)} or ${iso(first, second)}`);
}

function readNamed(text: string, language: string | undefined): DateParts | TimeFault {
  const numbers: string[] = [];
  let month: number | undefined;
  for (const { 0: piece, index } of text.matchAll(/\d+|[\p{L}\p{M}]+(?:\.[\u0e00-\u0e7f]+)*/gu)) {
    if (/\d/.test(piece)) numbers.push(piece);
    if (/\d/.test(piece) || FILLERS.has(foldWord(piece))) continue;
    // Hebrew joins "in" to the month.
    const meaning = calendarWord(foldWord(piece).replace(/^ב/, ''), language);
    if (meaning === 'weekday') continue;
    if (!meaning || month)
      return fault(`"${piece.slice(0, 20)}" is not ${meaning ? 'expected here' : 'a month that vedic knows'}`, index);
    month = meaning.month;
  }
  const [years, days] = [numbers.filter(({ length }) => length === 4), numbers.filter(({ length }) => length !== 4)];
  if (years.length !== 1) return fault('it needs a year of four digits');
  if (!month || days.length > 1) return fault('it is no date that vedic knows');
  // Thai counts its years from 543 BC.
  const isThai = /[\u0e00-\u0e7f]/.test(text) && Number(years[0]) > 2400;
  return [String(Number(years[0]) - (isThai ? 543 : 0)), String(month), ...days];
}

function readDate(text: string, language: string | undefined): DateParts | TimeFault {
  const numeric = /\p{L}/u.test(text) ? null : NUMERIC_DATE.exec(text);
  if (numeric) return readNumeric(numeric);
  return EAST_ASIAN_DATE.exec(text)?.slice(1).filter(Boolean) ?? readNamed(text, language);
}

/** The time of day and its zone in ISO 8601, and the text with blanks in their place. */
function takeClock(text: string): { clock: string; rest: string } {
  const blank = (found: string): string => ' '.repeat(found.length);
  const found = CLOCK.exec(text);
  if (!found) return { clock: '', rest: text };
  const [whole, typedHour, minute, second, half] = found;
  const after = text.slice(found.index + whole.length);
  const [zone = '', nameAfter, offset] = ZONE.exec(after) ?? [];
  const name = nameAfter ?? LAST_ZONE.exec(after)?.[1] ?? 'UTC';
  const hour = half && Number(typedHour) <= 12 ? (Number(typedHour) % 12) + (/p/i.test(half) ? 12 : 0) : typedHour;
  const shift = offset?.replace(/^(.)(\d)(?=$|:|\d\d$)/, '$10$2') ?? ZONES[name.toUpperCase()];
  return {
    clock: `T${hour}:${minute}${second ? `:${second}` : ''}${shift}`,
    rest: text.slice(0, found.index) + blank(whole + zone) + after.slice(zone.length).replace(LAST_ZONE, blank),
  };
}

/** ISO 8601, or a date in words or in another order, with an optional time of day. `language` is the wiki's. */
export function parseTypedTime(typed: string, language?: string): TimeSpan | TimeFault {
  const text = asciiDigits(typed.slice(0, 200)).replace(/[\s\u200e\u200f\u202a-\u202e\u2066-\u2069]/g, ' ');
  const iso = parseTime(text);
  if ('first' in iso) return iso;
  const { clock, rest } = takeClock(text);
  const date = readDate(rest, language);
  if (Array.isArray(date) && clock !== '' && date.length < 3) return fault('a time of day needs a whole date');
  const span = Array.isArray(date) ? parseTime(date.join('-') + clock) : date;
  if ('first' in span) return span;
  // Text that starts like ISO 8601 goes to that parser, which can point to the place of the fault.
  return /^\s*\d{4}(?:$|[\d-])/.test(text) ? iso : Array.isArray(date) ? fault(span.problem) : span;
}
