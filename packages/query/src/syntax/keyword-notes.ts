// Notes on `name:` where it is no keyword, or one that could not be used as it stands.
import { Namespaces, nearest, type Site } from '@vedic/common';
import type { Dialect, Item } from './items.js';
import { KEYWORDS, type Clause } from './query.js';

/** A sentence to follow a note. One that names options depends on who asks, and on the question. */
type Advice = string | ((dialect: Dialect) => string);

function choosing(what: string, options: string[], value: string): Advice {
  return ({ waysToSet }) => {
    const ways = waysToSet?.(options, value) ?? [];
    return ways.length > 0 ? ` Choose ${what} with ${ways.join(' or ')}.` : '';
  };
}

const CHOOSE_TIME = choosing('the time', ['at', 'from', 'to'], 'DATE');

function advising(advice: Advice, names: string): [string, Advice][] {
  return names.split(' ').map((name) => [name, advice]);
}

/** Keywords of MediaWiki's search that vedic lacks. */
const LACKING = new Map([
  ...advising(' incategory: finds the pages that name a category themselves.', 'deepcat deepcategory'),
  ...advising(' Use prefix: with the title and a slash.', 'subpageof'),
  ...advising(' Every namespace is searched unless you choose some.', 'all local'),
  ...advising(CHOOSE_TIME, 'lasteditdate creationdate prefer-recent'),
  ...advising(choosing('the page', ['page'], 'TITLE'), 'pageid'),
  ...advising('', 'morelike morelikethis boost-templates contentmodel inlanguage articletopic articlecountry'),
  ...advising('', 'filetype filemime filesize fileres filew fileh filewidth fileheight filebits'),
  ...advising('', 'neartitle nearcoord boost-neartitle boost-nearcoord haswbstatement hasrecommendation inproject'),
]);

/** Keywords of other search engines. */
const ELSEWHERE = new Map([
  ...advising(' Did you mean intitle:?', 'title allintitle'),
  ...advising(' Did you mean insource:?', 'source text intext regex'),
  ...advising(' To find what someone wrote, list their edits.', 'user author contributor'),
  ...advising(CHOOSE_TIME, 'before after since until date'),
  ...advising(choosing('namespaces', ['namespaces'], 'NAME'), 'ns namespace'),
]);

const NAMESPACE_ADVICE = new Map([
  [10, 'hastemplate: finds the pages that call a template, and '],
  [14, 'incategory: finds the pages in a category, and '],
]);

function unknownNameNote(name: string, hasValue: boolean, site: Site, dialect: Dialect): string | undefined {
  const worded = (advice?: Advice): string | undefined => (typeof advice === 'function' ? advice(dialect) : advice);
  const asWords = 'so it was searched for as a word.';
  if (dialect.keywords.length === 0)
    return KEYWORDS.includes(name) ? `${name}: does not apply to summaries, ${asWords}` : undefined;
  if (KEYWORDS.includes(name)) return `${name}: needs its value right after the colon, ${asWords}`;
  if (LACKING.has(name)) return `vedic lacks MediaWiki's keyword ${name}:, ${asWords}${worded(LACKING.get(name))}`;
  if (KEYWORDS.includes(name.toLowerCase()) && (hasValue || name.length > 6))
    return `Keywords are in lower case, so ${name}: was searched for as a word. Write ${name.toLowerCase()}:.`;
  if (!hasValue) return undefined;
  const namespace = ELSEWHERE.has(name) ? undefined : new Namespaces(site).idOf(name);
  if (namespace !== undefined) {
    const advice = `${NAMESPACE_ADVICE.get(namespace) ?? ''}prefix:${name}: at the end of a query keeps to that namespace.`;
    return `${name}: was searched for as a word in the text. ${advice}`;
  }
  if (!/^[a-z][a-z-]+$/i.test(name)) return undefined;
  const meant = nearest(name, KEYWORDS);
  return `There is no keyword ${name}:, ${asWords}${worded(ELSEWHERE.get(name)) ?? (meant ? ` Did you mean ${meant}:?` : '')}`;
}

function valueNote(
  query: string,
  { kind, keyword, text, suffix, end }: Item,
  clause: Clause | null,
): string | undefined {
  const isUsed = clause?.kind !== 'phrase' || clause.terms[0] !== keyword || /[\p{L}\p{N}]/u.test(text);
  if (!isUsed) return `${keyword}: was given nothing to look for, so it was searched for as a word.`;
  if (kind === 'quoted' && suffix && clause?.kind !== 'phrase')
    return `${keyword}: takes no ${suffix}, which was dropped.`;
  if (kind === 'bare' && /^\([^)]*$/.test(text) && query.includes(')', end))
    return `${keyword}: takes one word or phrase, not a group. Write it before each: (${keyword}:a OR ${keyword}:b).`;
  if (keyword === 'prefix' && /\s(?:-\S|[a-z]+:\S|(?:AND|OR|NOT)\s)/.test(text))
    return `prefix: takes the rest of the query, so titles had to start with "${text}". Put it last.`;
  if (keyword === 'exact' && kind === 'quoted' && text.endsWith('\\') && /[^\s)]/.test(query[end] ?? ''))
    return 'A backslash does not escape a quote. To search for quotes, put other ones around them: exact:“class="a"”.';
  if (text.includes('*') && (clause?.kind === 'link' || clause?.kind === 'prefix'))
    return `A star is no wildcard after ${keyword}:, so it was taken as part of the title.`;
  return undefined;
}

export function keywordNote(
  query: string,
  item: Item,
  clause: Clause | null,
  site: Site,
  dialect: Dialect,
): string | undefined {
  if (item.keyword) return valueNote(query, item, clause);
  // Not an address, or a name such as `std::vector`.
  const name = item.kind === 'bare' ? /^([\p{L}_-]{2,32}):(?!:|\/\/)/u.exec(item.text)?.[1] : undefined;
  if (name === undefined) return undefined;
  return unknownNameNote(name, /\S/.test(query[item.start + name.length + 1] ?? ''), site, dialect);
}
