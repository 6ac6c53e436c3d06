// The outline of a regular expression comes from re2js's own parse tree, so that the two cannot read a pattern differently.
import { BoundedMap } from '@vedic/common';
import { re2 } from '../../syntax/re2.js';
import {
  ANYTHING,
  EMPTY,
  inSequence,
  LINE_EDGE,
  oneOf,
  optional,
  repeated,
  type CharacterSet,
  type Outline,
} from '../lines/outline.js';

/** Counted repetitions are spelt out in this tree. */
interface Node {
  op: number;
  flags: number;
  subs: Node[];
  /** A literal's code points, or the ranges of a class. */
  runes: Int32Array;
  constructor: { Op: Record<number, string> };
}

const FOLD_CASE = 1;
const MAX_DEPTH = 50;
const MAX_CASE_SETS = 4096;
const LAST_CODE_POINT = 0x10ffff;
const ANY_CHARACTER = [0, LAST_CODE_POINT];

const caseSets = new BoundedMap<number, CharacterSet>(MAX_CASE_SETS);

function parse(source: string): Node {
  const set = new (re2().RE2Set)();
  return set.regexps[set.add(source)];
}

/** Every character that re2js takes for this one when it ignores case: for `k`, the Kelvin sign too. */
function inAnyCase(code: number): CharacterSet {
  const known = caseSets.get(code);
  if (known) return known;
  // The second member keeps the class from being simplified to a literal.
  const ranges = [...parse(`(?i)[\\x{${code.toString(16)}}\\x{${LAST_CODE_POINT.toString(16)}}]`).runes].slice(0, -2);
  return caseSets.keep(code, ranges.length > 0 ? ranges : ANY_CHARACTER);
}

function outlineOf(node: Node, depth: number): Outline {
  if (depth > MAX_DEPTH) return ANYTHING;
  const subs = node.subs.map((sub) => outlineOf(sub, depth + 1));
  switch (node.constructor.Op[node.op]) {
    case 'LITERAL':
      return [[Array.from(node.runes, (code) => (node.flags & FOLD_CASE ? inAnyCase(code) : [code, code]))]];
    case 'CHAR_CLASS':
      return [[[[...node.runes]]]];
    case 'ANY_CHAR':
    case 'ANY_CHAR_NOT_NL':
      return [[[ANY_CHARACTER]]];
    case 'BEGIN_LINE':
    case 'END_LINE':
    case 'BEGIN_TEXT':
    case 'END_TEXT':
      return [[[LINE_EDGE]]];
    // `\b` knows only ASCII letters, so it does not say that a token ends.
    case 'EMPTY_MATCH':
    case 'WORD_BOUNDARY':
    case 'NO_WORD_BOUNDARY':
      return EMPTY;
    case 'CAPTURE':
    case 'CONCAT':
      return inSequence(subs);
    case 'ALTERNATE':
      return oneOf(subs);
    case 'QUEST':
      return optional(subs[0]);
    case 'PLUS':
      return repeated(subs[0]);
    case 'STAR':
      return optional(repeated(subs[0]));
    default:
      return ANYTHING;
  }
}

export function regexOutline(source: string): Outline {
  return outlineOf(parse(source), 0);
}
