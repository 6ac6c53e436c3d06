import type { Container } from '@vedic/common';

export const HEAD_BYTES = 64 * 1024;

const CONTAINERS: [Container, RegExp][] = [
  ['gz', /^1f8b/],
  ['bz2', /^425a683[1-9]/],
  ['7z', /^377abcaf271c/],
  ['xz', /^fd377a585a00/],
  ['zip', /^504b0304/],
  // It has no signature, but every archiver starts it with the same settings.
  ['lzma', /^5d00..../],
  // pzstd starts with a skippable frame.
  ['zst', /^(28b52ffd|5.2a4d18)/],
];

export function sniffContainer(head: Buffer): Container {
  const hex = head.toString('hex', 0, 8);
  return CONTAINERS.find(([, magic]) => magic.test(hex))?.[0] ?? 'plain';
}

export function isTar(head: Buffer): boolean {
  return /^ustar[\0 ]/.test(head.toString('latin1', 257, 263)) && head.subarray(0, 257).includes(0);
}

const WIDE_ENCODINGS: [string, RegExp][] = [
  ['utf-32le', /^(fffe0000|..000000)/],
  ['utf-32be', /^(0000feff|000000..)/],
  ['utf-16le', /^(fffe|..00..00)/],
  ['utf-16be', /^(feff|00..00..)/],
];

/** The bytes win over the declaration, which an editor leaves as it was when it saves in another encoding. */
export function sniffEncoding(head: Buffer): string {
  const hex = head.toString('hex', 0, 4);
  const wide = hex === '00000000' ? undefined : WIDE_ENCODINGS.find(([, start]) => start.test(hex));
  if (wide) return wide[0];
  const declared = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(head.toString('latin1', 0, 1024))?.[1];
  return !declared || /^(utf[-_]?(8|16|32)|(us-)?ascii|(iso-10646-)?ucs|unicode)/i.test(declared) ? 'utf-8' : declared;
}

/** What the start of an unpacked UTF-8 file appears to be; null for a MediaWiki export. */
export function describeForeign(head: Buffer): string | null {
  const text = head.toString('latin1');
  const container = sniffContainer(head);
  if (container !== 'plain') return `a ${container} file inside another archive. Unpack the outer one first`;
  const advice = 'vedic reads MediaWiki XML exports, such as pages-meta-history';
  if (/^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype\s+html|html|head|body)/i.test(text)) {
    return 'an HTML page, probably the error page of a failed download. Download the dump again';
  }
  if (/<([\w.-]+:)?mediawiki[\s>/]/.test(text)) return null;
  // A long comment or DOCTYPE can push the root out of sight. The scanner will see whether one comes.
  if (
    head.length === HEAD_BYTES &&
    /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<!(--(?![^]*-->)|DOCTYPE\s+mediawiki)/.test(text)
  )
    return null;
  if (/^(\xef\xbb\xbf)?\s*$/.test(text)) return 'an empty file. Download the dump again';
  if (/^(-- (MySQL|MariaDB|PostgreSQL)|(CREATE|DROP) TABLE|INSERT INTO|\/\*M?!\d)/im.test(text))
    return `a SQL dump. ${advice}`;
  if (text.includes('\0')) return `binary data. ${advice}`;
  if (/^\s*[[{]/.test(text)) return `JSON. ${advice}`;
  const root = /^(\xef\xbb\xbf)?\s*</.test(text) && /<([A-Za-z][\w:.-]{0,40})/.exec(text)?.[1];
  return `${root ? `XML whose root is <${root}>` : 'plain text'}. ${advice}`;
}
