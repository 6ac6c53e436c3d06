// Numbers and times, spelt just as MediaWiki writes them. Any other spelling gives NaN, and is left to ../../src/xml.
import { DIGIT_ZERO } from '../text/ascii';
import { Field } from './revision';

/** Any number of so many digits lies below the ids that are made up. */
const MAX_DIGITS = 15;
const TIME_FORM = '0000-00-00T00:00:00Z';

function digits(start: usize, size: i32): f64 {
  let value: i64 = 0;
  for (let i = 0; i < size; i++) {
    const digit = (load<u8>(start + i) as i32) - DIGIT_ZERO;
    if (digit < 0 || digit > 9) return NaN;
    value = value * 10 + digit;
  }
  return value as f64;
}

export function plainNumber(field: Field): f64 {
  return field.size > 0 && field.size <= MAX_DIGITS ? digits(field.start, field.size) : NaN;
}

/** Days from a fixed day to the start of a month, counting years from March so that a leap day comes last. */
function daysBefore(year: i32, month: i32): i32 {
  const years = year - ((month < 3) as i32);
  const monthsSinceMarch = month < 3 ? month + 9 : month - 3;
  // From March on, every five months have 153 days.
  return 365 * years + years / 4 - years / 100 + years / 400 + (153 * monthsSinceMarch + 2) / 5;
}

function hasTimeForm(field: Field): bool {
  if (field.size !== TIME_FORM.length) return false;
  for (let i = 0; i < TIME_FORM.length; i++) {
    const wanted = TIME_FORM.charCodeAt(i);
    const byte = load<u8>(field.start + i) as i32;
    if (wanted === DIGIT_ZERO ? byte < DIGIT_ZERO || byte > DIGIT_ZERO + 9 : byte !== wanted) return false;
  }
  return true;
}

/** Seconds since 1970. */
export function plainTime(field: Field): f64 {
  if (!hasTimeForm(field)) return NaN;
  const start = field.start;
  const year = digits(start, 4) as i32;
  const month = digits(start + 5, 2) as i32;
  const day = digits(start + 8, 2) as i32;
  const hour = digits(start + 11, 2);
  const minute = digits(start + 14, 2);
  const second = digits(start + 17, 2);
  if (year < 1 || month < 1 || month > 12 || day < 1 || hour > 23 || minute > 59 || second > 59) return NaN;
  const days = daysBefore(year, month) + day - 1;
  if (days >= daysBefore(year, month + 1)) return NaN;
  return ((days - daysBefore(1970, 1)) as f64) * 86400 + hour * 3600 + minute * 60 + second;
}
