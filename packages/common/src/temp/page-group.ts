// A page group is a frame of a spool that says where its pages' pieces are.
import type { ByteReader, ByteWriter } from '../codecs/bytes.js';
import { FIRST_SYNTHETIC_ID } from '../format/timeline.js';
import { sha256 } from '../sha256.js';
import type { OpenElement, PagePiece } from './tasks.js';

const HAS_REDIRECT = 1;
const HAS_NAMESPACE = 2;

/** The most revisions that Special:Export gives of one page. */
export const EXPORT_LIMIT = 1000;

export const ORPHANS = { kind: 'orphans', message: 'revisions belong to no page with a known title or id', loss: true };

/** An id for what has none, the same in every build. */
export function syntheticId(identity: string): number {
  const digest = sha256(identity);
  return FIRST_SYNTHETIC_ID + digest.readUIntBE(0, 6) * 16 + (digest[6] >> 4);
}

/** The pieces of a whole element; null if it has neither id nor title, and so belongs to no page. */
export function piecesOf({ id, title, namespace, redirect, pieces }: OpenElement): PagePiece[] | null {
  if (id === null && title === null) return null;
  const key = id ?? syntheticId(title!);
  return pieces.map(({ frame, at, weight }) => ({ key, title: title ?? '', namespace, redirect, frame, at, weight }));
}

export function writePagePiece(out: ByteWriter, piece: PagePiece): void {
  out.varint(piece.key);
  out.varint(piece.frame);
  out.varint(piece.at);
  out.varint(piece.weight);
  out.byte((piece.redirect === null ? 0 : HAS_REDIRECT) | (piece.namespace === null ? 0 : HAS_NAMESPACE));
  if (piece.namespace !== null) out.signed(piece.namespace);
  if (piece.redirect !== null) out.string(piece.redirect);
  out.string(piece.title);
}

export function readPagePiece(input: ByteReader): PagePiece {
  const key = input.varint();
  const frame = input.varint();
  const at = input.varint();
  const weight = input.varint();
  const flags = input.byte();
  const namespace = flags & HAS_NAMESPACE ? input.signed() : null;
  const redirect = flags & HAS_REDIRECT ? input.string() : null;
  return { key, title: input.string(), namespace, redirect, frame, at, weight };
}

/** Returns its key. */
export function skipPagePiece(input: ByteReader): number {
  const key = input.varint();
  for (let number = 0; number < 3; number++) input.varint();
  const flags = input.byte();
  if (flags & HAS_NAMESPACE) input.signed();
  if (flags & HAS_REDIRECT) input.skip(input.varint());
  input.skip(input.varint());
  return key;
}
