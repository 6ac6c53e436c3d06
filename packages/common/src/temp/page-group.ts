// A page group is a frame of a spool that says where its pages' pieces are, with an entry for each.
//
//   entry = varint(key), varint(frame), varint(at), varint(weight), u8(flags), [signed(namespace)], [sized(redirect)], sized(title)
import { ByteReader, ByteWriter } from '../codecs/bytes.js';
import { FIRST_SYNTHETIC_ID } from '../format/timeline.js';
import { sha256 } from '../sha256.js';
import { ENTRY_HAS_NAMESPACE, ENTRY_HAS_REDIRECT } from './entry-flags.js';
import type { OpenElement, PagePiece } from './tasks.js';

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

function writePagePiece(out: ByteWriter, piece: PagePiece): void {
  out.varint(piece.key);
  out.varint(piece.frame);
  out.varint(piece.at);
  out.varint(piece.weight);
  out.byte((piece.redirect === null ? 0 : ENTRY_HAS_REDIRECT) | (piece.namespace === null ? 0 : ENTRY_HAS_NAMESPACE));
  if (piece.namespace !== null) out.signed(piece.namespace);
  if (piece.redirect !== null) out.string(piece.redirect);
  out.string(piece.title);
}

function readPagePiece(input: ByteReader): PagePiece {
  const key = input.varint();
  const frame = input.varint();
  const at = input.varint();
  const weight = input.varint();
  const flags = input.byte();
  const namespace = flags & ENTRY_HAS_NAMESPACE ? input.signed() : null;
  const redirect = flags & ENTRY_HAS_REDIRECT ? input.string() : null;
  return { key, title: input.string(), namespace, redirect, frame, at, weight };
}

/** Entries, numbered as they come. They stay in bytes, since many live objects slow every collection of garbage. */
export class PieceList {
  readonly keys: number[] = [];
  readonly frames: number[] = [];
  readonly weights: number[] = [];
  private readonly entries = new ByteWriter();
  private readonly starts = [0];

  get length(): number {
    return this.keys.length;
  }

  add(piece: PagePiece): void {
    const start = this.entries.length;
    writePagePiece(this.entries, piece);
    this.note(piece.key, piece.frame, piece.weight, this.entries.length - start);
  }

  /** Adds those entries whose keys lie in `[firstKey, lastKey]`. */
  addEntries(entries: Buffer, firstKey = 0, lastKey = Infinity): void {
    let copied = 0;
    for (const input = new ByteReader(entries); !input.done;) {
      const start = input.at;
      const key = input.varint();
      const frame = input.varint();
      input.varint();
      const weight = input.varint();
      const flags = input.byte();
      if (flags & ENTRY_HAS_NAMESPACE) input.signed();
      if (flags & ENTRY_HAS_REDIRECT) input.skip(input.varint());
      input.skip(input.varint());
      if (key >= firstKey && key <= lastKey) this.note(key, frame, weight, input.at - start);
      else {
        this.entries.raw(entries, copied, start);
        copied = input.at;
      }
    }
    this.entries.raw(entries, copied);
  }

  /** The numbers of the entries by key, and those of one key as they came. */
  order(): number[] {
    const { keys } = this;
    return keys.map((_, number) => number).sort((a, b) => keys[a] - keys[b]);
  }

  read(number: number): PagePiece {
    return readPagePiece(new ByteReader(this.entries.bytes, this.starts[number]));
  }

  /** Appends these entries, and copies those that follow each other in one go. */
  write(numbers: number[], out: ByteWriter): void {
    for (let first = 0, last = 0; first < numbers.length; first = ++last) {
      while (last + 1 < numbers.length && numbers[last + 1] === numbers[last] + 1) last++;
      out.raw(this.entries.bytes, this.starts[numbers[first]], this.starts[numbers[last] + 1]);
    }
  }

  private note(key: number, frame: number, weight: number, size: number): void {
    this.starts.push(this.starts[this.length] + size);
    this.keys.push(key);
    this.frames.push(frame);
    this.weights.push(weight);
  }
}
