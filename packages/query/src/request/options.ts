import { VedicError } from '@vedic/common';
import type { Naming, Option } from './declarations.js';

export function usage(parameter: string, message: string): VedicError {
  return new VedicError('USAGE', message, { parameter });
}

/** What the value should have been, if it does not fit. Dates, pages, users and namespaces are checked as they are read. */
function expectation({ kind, choices }: Option, value: unknown): string | undefined {
  if (kind === 'count' || kind === 'milliseconds')
    return Number.isSafeInteger(value) && (value as number) >= 0 ? undefined : 'a whole number, 0 or more';
  if (kind === 'text') return typeof value === 'string' ? undefined : 'a string';
  if (kind === 'pages') return Array.isArray(value) ? undefined : 'a list of titles or page ids';
  return choices?.includes(value as string) === false ? choices.join(' or ') : undefined;
}

/** The value if it fits the option's declaration, or the default if none was given. */
export function checkedOption<T>(parameter: string, option: Option, value: T | null | undefined, name: Naming): T {
  if (value === undefined || value === null) return option.default as T;
  const expected = expectation(option, value);
  if (expected) throw usage(parameter, `${name(parameter)} must be ${expected}, not ${JSON.stringify(value)}.`);
  return value;
}
