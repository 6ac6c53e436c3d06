import { VedicError } from '@vedic/common';

export function usage(parameter: string, message: string): VedicError {
  return new VedicError('USAGE', message, { parameter });
}

export function wholeOption(parameter: string, value: number | undefined, fallback: number): number {
  if (value === undefined || value === null) return fallback;
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw usage(parameter, `"${parameter}" must be a whole number, 0 or more, not ${JSON.stringify(value)}.`);
}

export function choiceOption<T extends string>(parameter: string, value: T | undefined, choices: readonly T[]): T {
  if (value === undefined || choices.includes(value)) return value ?? choices[0];
  throw usage(parameter, `"${parameter}" must be ${choices.join(' or ')}, not ${JSON.stringify(value)}.`);
}
