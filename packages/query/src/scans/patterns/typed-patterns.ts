// Patterns for a text that is one as a whole, as blame's is.
import type { Call } from '../../request/call.js';
import { compileRegex } from '../../syntax/compile-regex.js';
import { checkLength, fault } from '../../syntax/faults.js';
import type { TextPattern } from '../lines/text-counter.js';
import { ExactPattern } from './exact-pattern.js';
import { RegexPattern } from './regex-pattern.js';

export function exactPattern(call: Call, text: string, parameter: string): TextPattern {
  checkLength(parameter, text);
  if (text === '') throw fault(parameter, 'it is empty. Give the characters to look for');
  return new ExactPattern(call, text);
}

/** The text is a regular expression, bare or as `/re/` or `/re/i`. */
export function regexPattern(call: Call, text: string, parameter: string): TextPattern {
  checkLength(parameter, text);
  const [, inner, flags = ''] = /^\/((?:\\.|\[[^\]]*\]|[^\\/[])+)\/(i?)$/s.exec(text) ?? [];
  const position = inner === undefined ? 0 : 1;
  if (inner !== undefined && !flags)
    call.note('The slashes around the regular expression were not searched for. To find them too, write \\/.');
  return new RegexPattern(call, compileRegex(call, { source: inner ?? text, flags, position }, parameter));
}
