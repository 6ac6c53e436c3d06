import type { Site } from '@vedic/common';
import { Field, readLeaf } from './leaf.js';
import type { Notes } from './notes.js';
import { Skipper } from './skipper.js';
import type { Name, TagReader } from './tags.js';

const LEAVES: Name[] = ['sitename', 'dbname', 'base', 'case', 'namespace'];

function caseOf(value: string | null): Pick<Site, 'caseSensitive'> {
  return value === 'case-sensitive' || value === 'first-letter' ? { caseSensitive: value === 'case-sensitive' } : {};
}

/** Reads the `<siteinfo>` whose start tag was just read. */
export function readSite(tags: TagReader, notes: Notes, language: string | null): Site {
  const site: Site = { name: null, database: null, baseUrl: null, namespaces: [] };
  if (language && /^[\w-]{1,35}$/.test(language)) site.language = language;
  const field = new Field();
  const skipper = new Skipper(tags, notes);
  for (;;) {
    const kind = tags.next();
    const name = tags.name;
    if (kind === 'close' && name === 'siteinfo') return site;
    if (name === 'page' || name === 'mediawiki') {
      notes.warn('strayTag');
      tags.at = tags.start;
      return site;
    }
    if ((skipper.active || name === 'other') && skipper.take(kind)) continue;
    if (kind !== 'open' && kind !== 'empty') continue;
    if (!LEAVES.includes(name)) continue;
    const [key, ownCase] = [tags.attribute('key'), tags.attribute('case')];
    if (!readLeaf(tags, kind, field, notes)) continue;
    const value = field.decode(notes).trim();
    if (name === 'sitename') site.name ??= value || null;
    else if (name === 'dbname') site.database ??= value || null;
    else if (name === 'base') site.baseUrl ??= value || null;
    else if (name === 'case') Object.assign(site, caseOf(value));
    else if (key !== null && /^\s*-?\d{1,9}\s*$/.test(key))
      site.namespaces.push({ id: Number(key), name: value, ...caseOf(ownCase) });
  }
}
