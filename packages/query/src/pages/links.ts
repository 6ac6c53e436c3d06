import { FIRST_SYNTHETIC_ID, type Site } from '@vedic/common';

/** Links to the wiki itself. Only an http(s) base URL gives any. */
export class Links {
  readonly baseUrl: string | null;

  /** `base` is the address of the main page, as `<siteinfo>` gives it. */
  constructor(site: Site, baseUrl?: string) {
    const base = baseUrl ?? site.baseUrl;
    const address = base?.replace(/^\/\//, 'https://') ?? '';
    this.baseUrl = /^https?:\/\//i.test(address) && URL.canParse(address) ? new URL(address).href : null;
  }

  revision(title: string, revisionId: number): string | null {
    return this.link(title, revisionId, '');
  }

  diff(title: string, revisionId: number): string | null {
    return this.link(title, revisionId, 'diff=prev&');
  }

  /** MediaWiki goes by `oldid` whatever the title, so an unfamiliar kind of address is kept as it is. */
  private link(title: string, revisionId: number, action: string): string | null {
    if (this.baseUrl === null || revisionId >= FIRST_SYNTHETIC_ID) return null;
    // Apache refuses an encoded slash unless told otherwise.
    const name = encodeURIComponent(title.replaceAll(' ', '_')).replace(/%3A|%2F|%2C/g, decodeURIComponent);
    const address = this.baseUrl.replace(/[?#].*/s, '');
    const articles = /^.*?[^/]\/(wiki|index\.php)\/(?!index\.php)/.exec(address)?.[0];
    return `${articles ? articles + name : address}?${action}oldid=${revisionId}`;
  }
}
