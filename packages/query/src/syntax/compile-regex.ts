import type { RE2JS } from 're2js';
import type { Call } from '../request/call.js';
import { fault } from './faults.js';
import { re2 } from './re2.js';

const MAX_REGEX_CHARACTERS = 2000;
/** Matching costs up to this many steps for each character. `x{1000}` takes a thousand. */
const MAX_PROGRAM_SIZE = 4000;

/** A regular expression as it was typed, and where: for messages that point at a fault. */
export interface TypedRegex {
  source: string;
  /** What follows its closing slash. Absent where there is none. */
  flags?: string;
  position: number;
}

const LITERALLY = 'To search for the character itself, put \\ before it';
/** An escape, a class or any other single character. */
const PIECE = /\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]])*\]|./gs;

function unmatchedBracket(source: string): number {
  const open: number[] = [];
  for (const { 0: piece, index } of source.matchAll(PIECE)) {
    if (piece === '(') open.push(index);
    else if (piece === ')' && open.pop() === undefined) return index;
  }
  return open.pop() ?? 0;
}

function syntaxFault(source: string): { error: string; input: string } | null {
  const { RE2JS, RE2JSSyntaxException } = re2();
  try {
    RE2JS.compile(source);
    return null;
  } catch (error) {
    if (!(error instanceof RE2JSSyntaxException)) throw error;
    return { error: error.getDescription(), input: error.getPattern() ?? '' };
  }
}

/** re2js quotes the faulty part but not its place. That is the first copy of the part up to which the fault is the same. */
function placeOf(source: string, error: string, input: string): number {
  if (/\)$/.test(error)) return unmatchedBracket(source);
  if (error.startsWith('trailing backslash')) return source.length - 1;
  if (error.startsWith('duplicate')) return source.lastIndexOf(`<${input}>`) + 1;
  for (let at = source.indexOf(input); at >= 0 && input !== ''; at = source.indexOf(input, at + 1))
    if (syntaxFault(source.slice(0, at + input.length))?.error === error) return at;
  return 0;
}

function explain(error: string, input: string): string {
  if (/^\(\?<?[=!]/.test(input))
    return 'regular expressions here cannot look ahead or behind. Match the neighbouring text, or exclude it with NOT';
  if (/^\\(?:[1-9]|k)/.test(input)) return 'regular expressions here cannot refer back to a group';
  if (input === '\\u') return 'write a code point as \\x{2013}';
  if (error.startsWith('missing closing'))
    return `this ${error.endsWith(')') ? '(' : '['} is never closed. ${LITERALLY}`;
  if (error.startsWith('unexpected')) return `this ) closes nothing. ${LITERALLY}`;
  if (error.startsWith('missing argument')) return `this ${input} has nothing to repeat. ${LITERALLY}`;
  if (error.startsWith('invalid nested')) return `${input} repeats a repetition. ${LITERALLY}`;
  if (error.startsWith('invalid repeat')) return `${input} must count upwards, and to 1000 at most in all`;
  return `the regular expression has a fault (${error}${input ? `: ${input.slice(0, 40)}` : ''})`;
}

function noteSurprises(call: Call, source: string): void {
  const pieces = new Set(source.match(PIECE));
  if (pieces.has('\\n') || pieces.has('\n'))
    call.note('A regular expression is matched against each line by itself, so it never finds a line break.');
  if (/(?!\p{ASCII})\p{L}/u.test(source) && (pieces.has('\\b') || pieces.has('\\w')))
    call.note('In a regular expression, \\w and \\b know only the letters a to z. \\pL is a letter of any script.');
  if (/^"[^"]+"$/.test(source))
    call.note(`The quotes in /${source}/ were searched for too. For the text between them, use exact:${source}.`);
}

/** Throws a usage error that points at the fault of a malformed or over-long pattern. */
export function compileRegex(call: Call, { source, flags, position }: TypedRegex, parameter: string): RE2JS {
  if (flags === undefined)
    throw fault(parameter, 'this regular expression is never closed. End it with /', position - 1);
  if (flags !== '' && flags !== 'i') {
    const problem = 'this / ends the regular expression, and only i may follow it. For a slash inside it, write \\/';
    throw fault(parameter, problem, position + source.length);
  }
  if (source === '') throw fault(parameter, 'the regular expression is empty', position);
  if (source.length > MAX_REGEX_CHARACTERS)
    throw fault(parameter, `a regular expression may have ${MAX_REGEX_CHARACTERS} characters. Split it up`, position);
  const { RE2JS, RE2JSSyntaxException } = re2();
  let regex: RE2JS;
  try {
    regex = RE2JS.compile(flags ? `(?i)${source}` : source);
  } catch (cause) {
    if (!(cause instanceof RE2JSSyntaxException)) throw cause;
    const { error, input } = syntaxFault(source) ?? { error: cause.getDescription(), input: '' };
    throw fault(parameter, explain(error, input), position + placeOf(source, error, input));
  }
  if (regex.programSize() > MAX_PROGRAM_SIZE)
    throw fault(parameter, 'the regular expression repeats too much. Lower its counts, or use * or +', position);
  noteSurprises(call, source);
  return regex;
}
