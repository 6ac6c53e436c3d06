import { VedicError } from '../errors.js';
import type { Site } from '../format/site.js';

/** The address as a URL, if it is one that a browser opens. */
export function webAddress(text: string): URL | null {
  const address = text.trim().replace(/^\/\//, 'https://');
  return /^https?:\/\/[^/]/i.test(address) && URL.canParse(address) ? new URL(address) : null;
}

/** The wiki at an address that the user gave: that of any page, or only its host, which keeps the dump's own path. */
export function siteAt(site: Site, baseUrl: string): Site {
  const given = webAddress(/^[\w-]+(\.[\w-]+)+(\/|$)/.test(baseUrl) ? `https://${baseUrl}` : String(baseUrl));
  if (!given) {
    throw new VedicError(
      'USAGE',
      `The base URL ${JSON.stringify(baseUrl)} is no web address. Give that of any page, such as https://example.org/wiki/Main_Page.`,
      { parameter: 'baseUrl' },
    );
  }
  given.username = given.password = '';
  const dumped = site.baseUrl !== null && URL.canParse(site.baseUrl) ? new URL(site.baseUrl) : null;
  const keepsPath = dumped && given.pathname === '/' && given.search === '';
  const address = keepsPath ? given.origin + dumped.pathname + dumped.search : given.href;
  return { ...site, baseUrl: address, articleUrl: undefined, scriptUrl: undefined };
}
