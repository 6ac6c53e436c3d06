import { FIRST_SYNTHETIC_ID } from '../format/timeline.js';
import type { Site } from '../format/site.js';
import { siteAt, webAddress } from './site-address.js';

/** Names that exist only inside a host's own network. Some farms write their dumps there, and leave that name in them. */
const INTERNAL_HOST = /\.(consul|wmnet|svc|cluster\.local)$/;

/** The part of a page's path before its title. Titles start with a capital and may have slashes, and folders seldom do. */
function articlePathOf(path: string): string {
  return (/^.*?\/index\.php\/|^.*?\/wiki\/(?=[^a-z/][^/]*\/)/.exec(path) ?? /^.*\//.exec(path)!)[0];
}

/** The address of any page, with `$1` for its title. */
function patternOf({ origin, pathname, search }: URL): string {
  if (/\$1/.test(pathname + search)) return origin + pathname + search;
  // A host alone does not say where its pages are, but MediaWiki answers this form at its root.
  if (pathname === '/' || pathname.endsWith('.php')) return `${origin}${pathname}?title=$1`;
  return `${origin}${pathname === '/wiki' ? '/wiki/' : articlePathOf(pathname)}$1`;
}

/** Links to the wiki itself. Only an http(s) base URL that people can reach gives any. */
export class Links {
  readonly baseUrl: string | null;
  /** A page's address, with `$1` for its title. */
  readonly pattern: string | null;

  /** `baseUrl` is the user's word on where the wiki is. */
  constructor(dumped: Site, baseUrl?: string) {
    const site = baseUrl === undefined ? dumped : siteAt(dumped, baseUrl);
    const base = webAddress(site.baseUrl ?? '');
    const isPublic = base !== null && !INTERNAL_HOST.test(base.hostname);
    this.baseUrl = isPublic ? base.href : null;
    this.pattern = isPublic ? patternOf(webAddress(site.articleUrl ?? '') ?? base) : null;
  }

  revision(title: string, revisionId: number): string | null {
    return this.link(title, revisionId, '');
  }

  diff(title: string, revisionId: number): string | null {
    return this.link(title, revisionId, 'diff=prev&');
  }

  private link(title: string, revisionId: number, action: string): string | null {
    if (this.pattern === null || revisionId >= FIRST_SYNTHETIC_ID) return null;
    // Apache refuses an encoded slash unless told otherwise.
    const name = encodeURIComponent(title.replaceAll(' ', '_')).replace(/%3A|%2F|%2C/g, decodeURIComponent);
    return `${this.pattern.replace('$1', () => name)}${this.pattern.includes('?') ? '&' : '?'}${action}oldid=${revisionId}`;
  }
}
