const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const NUMBERS = new Intl.NumberFormat('en');

export function number(value: number): string {
  return NUMBERS.format(value);
}

export function counted(value: number, one: string, many = `${one}s`): string {
  return `${number(value)} ${value === 1 ? one : many}`;
}

export function signed(value: number): string {
  return value === 0 ? '0' : `${value > 0 ? '+' : '−'}${number(Math.abs(value))}`;
}

export function percent(share: number): string {
  return share > 0 && share < 0.001 ? '<0.1%' : `${(100 * share).toFixed(share > 0 && share < 0.1 ? 1 : 0)}%`;
}

export function bytes(value: number): string {
  const units = ['bytes', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, value)) / 3));
  const scaled = value / 1000 ** power;
  return `${scaled.toFixed(power > 0 && scaled < 100 ? 1 : 0)} ${units[power]}`;
}

// Times are shown in UTC, as the dump has them and as the search takes them.

export function month(timestamp: string): string {
  return `${MONTHS[Number(timestamp.slice(5, 7)) - 1]} ${timestamp.slice(0, 4)}`;
}

export function day(timestamp: string): string {
  return `${Number(timestamp.slice(8, 10))} ${month(timestamp)}`;
}

export function minute(timestamp: string): string {
  return `${day(timestamp)}, ${timestamp.slice(11, 16)}`;
}

/** A date as the user gave it, in words where it is a plain month or day. */
export function givenDate(text: string): string {
  if (/^\d{4}-(0[1-9]|1[0-2])$/.test(text)) return month(text);
  return /^\d{4}-(0[1-9]|1[0-2])-\d\d$/.test(text) ? day(text) : text;
}
