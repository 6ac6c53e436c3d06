// Whether the `<siteinfo>` of several dumps can be of one wiki, and what they say together.
import type { Site } from '@vedic/common';

function hostOf({ baseUrl }: Site): string | null {
  return /^(?:\w+:)?\/\/(?:www\.)?([^/]+)/i.exec(baseUrl ?? '')?.[1].toLowerCase() ?? null;
}

/** A farm keeps its wikis on one host, each under its own path. */
function homeOf(site: Site): string | null {
  const host = hostOf(site);
  return host && host + (/\/\/[^/]+([^?]*)\//.exec(site.baseUrl!)?.[1] ?? '');
}

/** Wikis get renamed and move to other hosts, so each mark counts only where the better ones are missing. */
export function isOtherWiki(a: Site, b: Site): boolean {
  const differ = (x: string | null, y: string | null): boolean | null => (x && y ? x !== y : null);
  const [database, host, name] = [differ(a.database, b.database), differ(hostOf(a), hostOf(b)), differ(a.name, b.name)];
  // Many small wikis share a default database name.
  if (name && differ(homeOf(a), homeOf(b))) return true;
  return database ?? host ?? name ?? false;
}

export function nameOf(site: Site): string {
  return `"${site.name ?? 'unnamed'}"${site.database || hostOf(site) ? ` (${site.database ?? hostOf(site)})` : ''}`;
}

/** Each fact comes from the first site that has it, or from the last if the wiki `hasMoved`. Namespaces come from all. */
export function mergeSites(sites: Site[], hasMoved: boolean): Site {
  const facts: Record<string, unknown> = { name: null, database: null, baseUrl: null };
  const namespaces = new Map<string, Site['namespaces'][number]>();
  for (const site of sites) {
    // The paths that a live wiki gave hold only at its own address.
    if (hasMoved && site.baseUrl !== null && site.baseUrl !== facts.baseUrl)
      facts.articleUrl = facts.scriptUrl = undefined;
    for (const [name, value] of Object.entries(site))
      facts[name] = hasMoved ? (value ?? facts[name]) : (facts[name] ?? value);
    for (const namespace of site.namespaces) {
      const key = `${namespace.id} ${namespace.name}`;
      namespaces.set(key, { ...namespaces.get(key), ...namespace });
    }
  }
  return { ...(facts as unknown as Site), namespaces: [...namespaces.values()] };
}
