import { VedicError, type TokenRule } from '@vedic/common';
import type { Plan } from '../search/plan.js';

export const MAX_QUERY_CHARACTERS = 20_000;
export const MAX_CLAUSES = 256;
export const MAX_QUERY_TOKENS = 2000;

/** Terms that must follow each other. A single word is a phrase of one. */
export type Phrase = string[];

export interface Query {
  /** All of these must match, each through any of its phrases. */
  groups: Phrase[][];
  excluded: Phrase[];
}

const QUOTES = '"“”„‟«»＂「」';
const CLAUSE = new RegExp(`(-?)(?:[${QUOTES}]([^${QUOTES}]*)([${QUOTES}]?)|([^\\s${QUOTES}]+))`, 'g');

function fault(parameter: string, problem: string, position?: number): VedicError {
  const place = position === undefined ? '' : ` at character ${position + 1}`;
  return new VedicError('USAGE', `The ${parameter} is not valid${place}: ${problem}.`, { parameter, position });
}

function checkLength(parameter: string, text: unknown): void {
  if (typeof text !== 'string') throw fault(parameter, 'it must be a string');
  if (text.length <= MAX_QUERY_CHARACTERS) return;
  throw fault(
    parameter,
    `it has ${text.length} characters, and the limit is ${MAX_QUERY_CHARACTERS}. Use a part of it`,
  );
}

function checkTokens(parameter: string, count: number): void {
  if (count > MAX_QUERY_TOKENS)
    throw fault(parameter, `it has more than the limit of ${MAX_QUERY_TOKENS} words. Use a part of it`);
}

export function parseQuery(text: string, rule: TokenRule): Query {
  checkLength('query', text);
  const query: Query = { groups: [], excluded: [] };
  const misplacedOr = (at: number): VedicError =>
    fault('query', 'OR needs a word or phrase on each side. To search for the word, write it in lower case', at);
  let openOr = -1;
  let canJoin = false;
  let clauses = 0;
  let tokens = 0;
  for (const { 0: whole, 1: minus, 2: quoted, 3: closer, 4: bare, index } of text.matchAll(CLAUSE)) {
    if (whole === 'OR') {
      if (!canJoin && openOr < 0 && query.excluded.length > 0)
        throw fault('query', 'an exclusion cannot be one side of OR', index);
      if (!canJoin) throw misplacedOr(index);
      openOr = index;
      canJoin = false;
      continue;
    }
    if (quoted !== undefined && !closer)
      throw fault('query', 'this quote is never closed. Add the closing one', index + minus.length);
    const phrase = rule.tokenize(quoted ?? bare);
    // Punctuation alone, such as the dash in a pasted title, asks for nothing.
    if (phrase.length === 0) continue;
    if (++clauses > MAX_CLAUSES)
      throw fault('query', `it has more than the limit of ${MAX_CLAUSES} clauses. Leave some out`, index);
    checkTokens('query', (tokens += phrase.length));
    if (minus && openOr >= 0) throw fault('query', 'an exclusion cannot be one side of OR', index);
    if (minus) query.excluded.push(phrase);
    else if (openOr >= 0) query.groups.at(-1)!.push(phrase);
    else query.groups.push([phrase]);
    openOr = -1;
    canJoin = !minus;
  }
  if (openOr >= 0) throw misplacedOr(openOr);
  if (query.groups.length > 0) return query;
  throw fault(
    'query',
    clauses > 0
      ? 'it only excludes. Add a word or phrase to look for'
      : 'it has no letters or digits. Give a word or phrase to look for',
    0,
  );
}

/** Blame's text is one phrase, whatever quotes or operators it holds. */
export function parsePhrase(text: string, rule: TokenRule): Phrase {
  checkLength('text', text);
  const phrase = rule.tokenize(text);
  checkTokens('text', phrase.length);
  if (phrase.length === 0) throw fault('text', 'it has no letters or digits. Give the words to trace');
  return phrase;
}

export function planOf({ groups, excluded }: Query): Plan {
  const phrase = (terms: Phrase, scores: boolean): Plan => ({ kind: 'phrase', terms, slop: 0, scores });
  return {
    kind: 'all',
    of: [
      ...groups.map((group): Plan => ({ kind: 'any', of: group.map((terms) => phrase(terms, true)) })),
      ...excluded.map((terms): Plan => ({ kind: 'not', of: phrase(terms, false) })),
    ],
  };
}
