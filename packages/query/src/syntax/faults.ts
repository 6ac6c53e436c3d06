import { VedicError } from '@vedic/common';

const MAX_QUERY_CHARACTERS = 20_000;
const MAX_QUERY_TOKENS = 2000;

/** `parameter` is the library's name for the text that is at fault, and `position` an index into it. */
export function fault(parameter: string, problem: string, position?: number): VedicError {
  const place = position === undefined ? '' : ` at character ${position + 1}`;
  return new VedicError('USAGE', `The ${parameter} is not valid${place}: ${problem}.`, { parameter, position });
}

export function checkLength(parameter: string, text: unknown): void {
  if (typeof text !== 'string') throw fault(parameter, 'it must be a string');
  if (text.length <= MAX_QUERY_CHARACTERS) return;
  throw fault(
    parameter,
    `it has ${text.length} characters, and the limit is ${MAX_QUERY_CHARACTERS}. Use a part of it`,
  );
}

export function checkTokens(parameter: string, count: number): void {
  if (count > MAX_QUERY_TOKENS)
    throw fault(parameter, `it has more than the limit of ${MAX_QUERY_TOKENS} words. Use a part of it`);
}
