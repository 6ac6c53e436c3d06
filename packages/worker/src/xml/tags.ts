import { NEED_MORE, type Window } from './window.js';

export const LESS = 0x3c;
const GREATER = 0x3e;
const SLASH = 0x2f;
/** Inside an element's text, a `<!--` or `<?` that is not closed within so many bytes is raw markup. */
const MAX_ASIDE_IN_TEXT = 64 * 1024;

/** Local names that mean something in an export, by their length. Any other name is `other`. */
const KNOWN_NAMES = [
  ...(['mediawiki', 'siteinfo', 'sitename', 'dbname', 'base', 'case', 'namespaces', 'namespace'] as const),
  ...(['page', 'title', 'ns', 'id', 'redirect', 'restrictions', 'revision'] as const),
  ...(['timestamp', 'contributor', 'username', 'ip', 'comment', 'minor', 'text'] as const),
  ...(['parentid', 'origin', 'model', 'format', 'sha1'] as const),
];
export type Name = (typeof KNOWN_NAMES)[number] | 'other';
const NAMES_BY_LENGTH = Array.from({ length: 13 }, (_, length) => KNOWN_NAMES.filter((name) => name.length === length));

/** `aside` is a comment, a processing instruction or a DOCTYPE. `broken` is a `<` that starts no whole tag. */
export type TagKind = 'open' | 'empty' | 'close' | 'cdata' | 'aside' | 'broken';

export function isSpace(byte: number): boolean {
  return byte === 0x20 || byte === 0x0a || byte === 0x09 || byte === 0x0d;
}

function spells(bytes: Buffer, at: number, word: string): boolean {
  for (let i = 0; i < word.length; i++) if (bytes[at + i] !== word.charCodeAt(i)) return false;
  return true;
}

/** Reads tags from a window. Every method throws NEED_MORE rather than decide on too few bytes. */
export class TagReader {
  /** Just past the tag that was last read. */
  at = 0;
  start = 0;
  name: Name = 'other';
  isDeleted = false;
  private nameEnd = 0;

  constructor(readonly window: Window) {}

  /** Offset of the next `<` from `at`, or -1. A near one is found here, since a native call costs more. */
  findTag(): number {
    const bytes = this.window.bytes;
    const near = Math.min(bytes.length, this.at + 48);
    for (let at = this.at; at < near; at++) if (bytes[at] === LESS) return at;
    return bytes.indexOf(LESS, near);
  }

  next(): TagKind {
    const start = this.findTag();
    if (start < 0) throw NEED_MORE;
    return this.read(start);
  }

  /** Reads no further than the name of the tag at `start`, which is all that can be trusted in junk. */
  nameAt(start: number): Name {
    const bytes = this.window.bytes;
    let local = start + 1;
    let at = local;
    for (; ; at++) {
      if (at >= bytes.length) throw NEED_MORE;
      const byte = bytes[at];
      if (byte > GREATER) continue;
      if (byte <= 0x20 || byte === GREATER || byte === SLASH || byte === LESS) break;
      if (byte === 0x3a) local = at + 1;
    }
    this.nameEnd = at;
    // `<?php:id` and `<!x:id` start no element.
    if (at - local >= NAMES_BY_LENGTH.length || (local > start + 1 && bytes[start + 1] < 0x41)) return 'other';
    const names = NAMES_BY_LENGTH[at - local];
    for (let i = 0; i < names.length; i++) if (spells(bytes, local, names[i])) return names[i];
    return 'other';
  }

  read(start: number): TagKind {
    const bytes = this.window.bytes;
    if (start + 1 >= bytes.length) throw NEED_MORE;
    const second = bytes[start + 1];
    this.start = start;
    this.name = 'other';
    this.isDeleted = false;
    if (second === 0x21) return this.readDeclaration(start);
    if (second === 0x3f) return this.skipPast('?>', start + 2, 'aside');
    const isClose = second === SLASH;
    const nameStart = isClose ? start + 2 : start + 1;
    const name = this.nameAt(nameStart - 1);
    this.at = start + 1;
    if (this.nameEnd === nameStart) return 'broken';
    for (let at = this.nameEnd, quote = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LESS) return 'broken';
      if (quote !== 0) quote = byte === quote ? 0 : quote;
      else if (byte === 0x22 || byte === 0x27) quote = byte;
      else if (byte === GREATER) {
        this.at = at + 1;
        this.name = name;
        return isClose ? 'close' : bytes[at - 1] === SLASH ? 'empty' : 'open';
      } else if (byte === 0x64 && spells(bytes, at, 'deleted') && isSpace(bytes[at - 1])) {
        this.isDeleted ||= bytes[at + 7] === 0x3d || isSpace(bytes[at + 7]);
      }
    }
    throw NEED_MORE;
  }

  /** Like `read`, but what only looks like a comment or an instruction must not swallow the revisions after it. */
  readInText(start: number): TagKind {
    const { bytes, isLast } = this.window;
    if (bytes[start + 1] !== 0x21 && bytes[start + 1] !== 0x3f) return this.read(start);
    if (start + 9 > bytes.length) throw NEED_MORE;
    if (spells(bytes, start, '<![CDATA[')) return this.read(start);
    const isComment = spells(bytes, start, '<!--');
    if (!isComment && bytes[start + 1] !== 0x3f) return 'broken';
    // XML allows no `--` inside a comment.
    const reach = bytes.subarray(start, start + MAX_ASIDE_IN_TEXT);
    const last = isComment ? reach.indexOf('--', 4, 'latin1') + 2 : reach.indexOf('?>', 2, 'latin1') + 1;
    if (last > 1 && last < reach.length) {
      this.at = start + last + 1;
      return reach[last] === GREATER ? 'aside' : 'broken';
    }
    if (reach.length < MAX_ASIDE_IN_TEXT && !isLast) throw NEED_MORE;
    return 'broken';
  }

  /** The last tag's name as it is spelt. */
  spelling(): string {
    const bytes = this.window.bytes;
    return bytes.toString('latin1', this.start + (bytes[this.start + 1] === SLASH ? 2 : 1), this.nameEnd);
  }

  attribute(wanted: string): string | null {
    const source = this.window.bytes.toString('utf8', this.nameEnd, this.at);
    for (const [, name, , value] of source.matchAll(/\s*([^\s=]+)\s*=\s*(["'])(.*?)\2/gsy))
      if (name === wanted) return value;
    return null;
  }

  private skipPast(closer: string, from: number, kind: TagKind): TagKind {
    const at = this.window.bytes.indexOf(closer, from, 'latin1');
    if (at < 0) throw NEED_MORE;
    this.at = at + closer.length;
    return kind;
  }

  private readDeclaration(start: number): TagKind {
    const bytes = this.window.bytes;
    if (start + 9 > bytes.length) throw NEED_MORE;
    if (spells(bytes, start, '<!--')) return this.skipPast('-->', start + 4, 'aside');
    if (spells(bytes, start, '<![CDATA[')) return this.skipPast(']]>', start + 9, 'cdata');
    this.at = start + 1;
    if (!spells(bytes, start, '<!DOCTYPE')) return 'broken';
    // The internal subset is passed over unread: nothing that it declares is ever expanded.
    for (let at = start + 9, quote = 0, inSubset = false; at < bytes.length; at++) {
      const byte = bytes[at];
      if (quote !== 0) quote = byte === quote ? 0 : quote;
      else if (byte === 0x22 || byte === 0x27) quote = byte;
      else if (byte === 0x5b || byte === 0x5d) inSubset = byte === 0x5b;
      else if (spells(bytes, at, '<!--') || spells(bytes, at, '<?')) {
        this.skipPast(bytes[at + 1] === 0x3f ? '?>' : '-->', at + 2, 'aside');
        at = this.at - 1;
      } else if (byte === GREATER && !inSubset) {
        this.at = at + 1;
        return 'aside';
      }
    }
    throw NEED_MORE;
  }
}
