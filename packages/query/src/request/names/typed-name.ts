// What people type or paste where a page is asked for: a title, a wiki link, or the address of a page, version or diff.
import { Namespaces, percentDecoded, SPECIAL_NAMESPACE, webAddress } from '@vedic/common';
import type { Call } from '../call.js';

/** An id, or a step from the other revision that an address names. */
export type RevisionWord = number | 'prev' | 'next' | 'cur';

export interface TypedName {
  /** The likeliest first. */
  titles: string[];
  pageId?: number;
  /** As in MediaWiki's addresses: `oldid` alone names a version, and with `diff` the two sides of a comparison. */
  oldid?: number;
  diff?: RevisionWord;
  direction?: 'prev' | 'next';
}

/** Browsers show, and so people copy, addresses without their scheme. */
const WITHOUT_SCHEME = /^[\w-]+(?:\.[\w-]+)+(?::\d+)?\/(?:wiki|w|index\.php)[/?]/;
/** Special pages that take a number which is no revision id. Those that do take one have too many translations to list. */
const NOT_A_REVISION = /^(contrib|whatlinks|booksources|log|prefixindex|allpages|search|abuse|move|block|undelete)/i;

function idOf(text: string | null | undefined): number | undefined {
  const id = /^\d+$/.test(text ?? '') ? Number(text) : 0;
  return Number.isSafeInteger(id) && id > 0 ? id : undefined;
}

function revisionWord(text: string | null | undefined): RevisionWord | undefined {
  if (text === '0' || text === '') return 'cur';
  return text === 'prev' || text === 'next' || text === 'cur' ? text : idOf(text);
}

/** `Special:PermanentLink/1`, `Special:Diff/1/2`, `Special:Redirect/page/3`, `Special:History/Title`, and their kin. */
function readSpecial(name: string): TypedName | null {
  const [page, ...rest] = name.split(/\/|\.\.\./);
  const [first, second] = rest;
  if (/^(page)?history$|^editpage$/i.test(page) && first) return { titles: [rest.join('/')] };
  if (first === 'page' && idOf(second)) return { titles: [], pageId: idOf(second) };
  if (first === 'revision' && idOf(second)) return { titles: [], oldid: idOf(second) };
  if (!idOf(first) || NOT_A_REVISION.test(page)) return null;
  if (revisionWord(second || null)) return { titles: [], oldid: idOf(first), diff: revisionWord(second) };
  return { titles: [], oldid: idOf(first), diff: /diff/i.test(page) ? 'prev' : undefined };
}

function readTitles(texts: string[], namespaces: Namespaces): TypedName {
  const titles = texts.map((text) => namespaces.split(text));
  const special = titles.find(({ namespace }) => namespace === SPECIAL_NAMESPACE);
  return (special && readSpecial(special.name)) ?? { titles: titles.map((title) => namespaces.join(title)) };
}

function hostOf({ host }: URL): string {
  return host.replace(/^(www|m)\.|(?<=\.)m\./, '');
}

/**
 * The titles that an address's path may name. A path of no known kind gives two, since a title may have slashes of its
 * own.
 */
function titlesInPath(url: URL, own: URL | null): string[] {
  const path = percentDecoded(url.pathname);
  const ownPath = own && hostOf(own) === hostOf(url) ? /^(.*)\$1$/.exec(percentDecoded(own.pathname))?.[1] : undefined;
  const afterScript = /\/index\.php(?:\/(.*)|$)/s.exec(path);
  if (afterScript) return afterScript[1] ? [afterScript[1]] : [];
  if (ownPath && path.startsWith(ownPath)) return [path.slice(ownPath.length)];
  const article = /\/wiki\/(.+)/s.exec(path)?.[1];
  return article ? [article] : [path.slice(1), path.replace(/^\/[^/]*\/?/, '')];
}

function readAddress(call: Call, url: URL, own: URL | null, namespaces: Namespaces): TypedName {
  if (own && hostOf(own) !== hostOf(url))
    call.note(`That address is on ${url.host}, but this is an index of ${own.host}.`);
  const parameter = (name: string): string | null => url.searchParams.get(name);
  const title = parameter('title');
  const named = readTitles((title === null ? titlesInPath(url, own) : [title]).filter(Boolean), namespaces);
  const direction = parameter('direction');
  return {
    titles: named.titles,
    pageId: named.pageId ?? idOf(parameter('curid')),
    oldid: named.oldid ?? idOf(parameter('oldid')),
    diff: named.diff ?? revisionWord(parameter('diff')),
    direction: direction === 'prev' || direction === 'next' ? direction : undefined,
  };
}

export function readTypedName(call: Call, typed: string): TypedName {
  const { site, links } = call.snapshot;
  const namespaces = new Namespaces(site);
  const own = links.pattern === null ? null : new URL(links.pattern);
  const text = typed.trim().replace(/^<(.*)>$/s, '$1');
  const lacksScheme =
    WITHOUT_SCHEME.test(text) || (own !== null && [own.host, hostOf(own)].includes(text.split('/')[0]));
  const url = webAddress(lacksScheme ? `https://${text}` : text);
  if (url) return readAddress(call, url, own, namespaces);
  return readTitles([percentDecoded(/^\[\[([^|\]]*).*\]\]$/s.exec(text)?.[1] ?? text)], namespaces);
}
