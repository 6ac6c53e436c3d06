// Writes MediaWiki's export format 0.11: exportStart, then for each page pageStart, revisions and PAGE_END, then EXPORT_END.
import type { Site } from '../format/site.js';
import { formatTime } from './time.js';

export interface ExportedPage {
  /** Null leaves it out. */
  id: number | null;
  namespace: number;
  title: string;
  /** The title that it redirects to, or '' if only the target is unknown. Null if it is no redirect. */
  redirect: string | null;
}

export interface ExportedRevision {
  id: number | null;
  /** Seconds since 1970. */
  time: number;
  /** Null where it is hidden. */
  contributor: string | null;
  /** Null for an edit made without an account, whose contributor is an address. */
  userId: number | null;
  minor: boolean;
  comment: string | null;
  model: string | null;
  format: string | null;
  /** Null where it is hidden or unknown. */
  text: string | null;
}

export const PAGE_END = '  </page>\n';
export const EXPORT_END = '</mediawiki>\n';

const REFERENCES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };
// eslint-disable-next-line no-control-regex
const SPECIAL = /[&<>"\x00-\x08\x0b-\x1f\ufffe\uffff]/g;

/** XML cannot hold most control characters in any form. They become U+FFFD, as in MediaWiki's own exports. */
function escape(text: string): string {
  return text.replace(SPECIAL, (character) => REFERENCES[character] ?? '\ufffd');
}

function element(depth: number, name: string, value: string | number | null): string {
  return value === null ? '' : `${'  '.repeat(depth)}<${name}>${escape(String(value))}</${name}>\n`;
}

export function exportStart({ name, database, baseUrl, namespaces }: Site): string {
  const listed = namespaces.map(({ id, name }) => `      <namespace key="${id}">${escape(name)}</namespace>\n`);
  return (
    '<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/" version="0.11">\n  <siteinfo>\n' +
    element(2, 'sitename', name) +
    element(2, 'dbname', database) +
    element(2, 'base', baseUrl) +
    `    <namespaces>\n${listed.join('')}    </namespaces>\n  </siteinfo>\n`
  );
}

export function pageStart({ id, namespace, title, redirect }: ExportedPage): string {
  const target = redirect ? ` title="${escape(redirect)}"` : '';
  return (
    '  <page>\n' +
    element(2, 'title', title) +
    element(2, 'ns', namespace) +
    element(2, 'id', id) +
    (redirect === null ? '' : `    <redirect${target} />\n`)
  );
}

function contributorXml({ contributor, userId }: ExportedRevision): string {
  if (contributor === null) return '      <contributor deleted="deleted" />\n';
  const who = element(4, userId === null ? 'ip' : 'username', contributor) + element(4, 'id', userId);
  return `      <contributor>\n${who}      </contributor>\n`;
}

export function revisionXml(revision: ExportedRevision): string {
  const { id, time, minor, comment, model, format, text } = revision;
  return (
    '    <revision>\n' +
    element(3, 'id', id) +
    element(3, 'timestamp', formatTime(time)) +
    contributorXml(revision) +
    (minor ? '      <minor/>\n' : '') +
    element(3, 'comment', comment) +
    element(3, 'model', model) +
    element(3, 'format', format) +
    (text === null
      ? '      <text deleted="deleted" />\n'
      : `      <text bytes="${Buffer.byteLength(text)}" xml:space="preserve">${escape(text)}</text>\n`) +
    '    </revision>\n'
  );
}
