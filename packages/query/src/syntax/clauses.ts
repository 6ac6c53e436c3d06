// What one word, phrase or pattern of a query asks for.
import { decodeReferencesIn, type TokenRule } from '@vedic/common';
import type { Item } from './items.js';
import type { Clause, Field, LinkKeyword } from './query.js';

/** The parts between the stars of a word that is one token apart from them. Punctuation around it is dropped as ever. */
function wildcardParts(word: string, rule: TokenRule): string[] | null {
  const starless = Buffer.from(word.replaceAll('*', ''));
  const tokens = rule.tokens(starless);
  if (!tokens.next()) return null;
  const [before, after] = [starless.toString('utf8', 0, tokens.start), starless.toString('utf8', tokens.end)];
  if (tokens.next() || !word.startsWith(before) || !word.endsWith(after)) return null;
  const parts = word.slice(before.length, word.length - after.length).split(/\*+/);
  return parts.map((part) => rule.normalise(decodeReferencesIn(part)));
}

export function wordsOf(text: string, rule: TokenRule, field: Field = 'source'): Clause | null {
  const terms = rule.tokenize(text);
  return terms.length > 0 ? { kind: 'phrase', field, terms, slop: 0 } : null;
}

function fieldClause({ kind, text, suffix, start, keyword }: Item, rule: TokenRule): Clause | null {
  const field = keyword === 'intitle' ? 'title' : 'source';
  if (kind === 'regex') return { kind, field, source: text, flags: suffix, position: start + `${keyword}:/`.length };
  const parts = kind === 'bare' && text.includes('*') ? wildcardParts(text, rule) : null;
  if (parts) return { kind: 'wildcard', field, parts };
  const words = wordsOf(text, rule, field);
  if (kind === 'bare' || words?.kind !== 'phrase') return words;
  return { ...words, slop: Number(suffix?.slice(1) ?? 0), quoted: text };
}

/** Null where it asks for nothing, as punctuation alone does. */
export function clauseOf(item: Item, rule: TokenRule): Clause | null {
  const { keyword, text } = item;
  switch (keyword) {
    case undefined:
    case 'insource':
    case 'intitle':
      return fieldClause(item, rule);
    case 'exact':
      return text === '' ? null : { kind: keyword, text };
    case 'reads':
      return wordsOf(text, rule) && { kind: keyword, text };
    case 'prefix':
      return { kind: keyword, text: /^["“„«](.+)["”“»]$/s.exec(text)?.[1] ?? text };
    default: {
      const titles = text.split('|').filter((title) => /[^\s_]/.test(title));
      return titles.length > 0 ? { kind: 'link', keyword: keyword as LinkKeyword, titles } : null;
    }
  }
}
