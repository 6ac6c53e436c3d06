// A temporary block holds postings sorted by key, and for each key by run. A key's postings may take several records.
//
//   block     = (frame..., list)..., directory
//   frame     = record...
//   record    = sized(key), varint(base of its runs or edits), sized(posting...)
//   list      = (varint(frame offset), sized(its first key))...
//   directory = (varint(list offset), sized(its first key))...
//
// A term's posting, all varints but the positions:
//
//   2 * run, part, highest tf, lowest scaled length / tf, count, (block id or extra)..., bits, the positions in those bits
//   2 * run + 1, part, length, position
//
// A run of one state has a count of 0, since its highest tf is its whole vector. The second form is for a term that
// occurs once in such a run, which on short pages most do.
//
// Labels, titles and revision ids are sorted by the same machinery, under prefixes of their own. A label's posting is
// varint(edit or run), signed(time, or 0 for a run). The others' is a run.
import { ByteReader, ByteWriter } from '../codecs/bytes.js';
import { readFrame, type FrameWriter } from './frame-file.js';

/** A merge task reads only the lists that its range of keys touches. */
const FRAMES_PER_LIST = 256;

export interface BlockRef {
  file: string;
  directory: number;
  /** Added to every run, and to every edit, of the block. */
  runBase: number;
  editBase: number;
}

/** Stores the frames that a kernel fills. */
export class BlockWriter {
  private readonly list = new ByteWriter();
  private readonly directory = new ByteWriter();
  private listed = 0;

  constructor(
    private readonly frames: FrameWriter,
    private readonly framesPerList = FRAMES_PER_LIST,
  ) {}

  addFrame(frame: Buffer): void {
    this.list.varint(this.frames.append(frame));
    this.list.sized(new ByteReader(frame).sized());
    if (++this.listed === this.framesPerList) this.endList();
  }

  /** Returns the offset of the directory, and starts another block. */
  finish(): number {
    if (this.listed > 0) this.endList();
    const offset = this.frames.append(this.directory.written());
    this.directory.length = 0;
    return offset;
  }

  private endList(): void {
    const first = new ByteReader(this.list.written());
    first.varint();
    this.directory.varint(this.frames.append(this.list.written()));
    this.directory.sized(first.sized());
    this.list.length = this.listed = 0;
  }
}

/** The offsets in a list or a directory whose entries may hold keys in `[from, to)`. */
function offsetsInRange(entries: Buffer, from: Buffer, to: Buffer): number[] {
  const offsets: number[] = [];
  for (const input = new ByteReader(entries); !input.done;) {
    const offset = input.varint();
    const firstKey = input.sized();
    if (to.length > 0 && firstKey.compare(to) >= 0) break;
    if (firstKey.compare(from) < 0) offsets.length = 0;
    offsets.push(offset);
  }
  return offsets;
}

/** Offsets of the frames that may hold keys in `[from, to)`; an empty `to` has no end. */
export function* framesInRange(folder: string, block: BlockRef, from: Buffer, to: Buffer): Generator<number, void> {
  for (const list of offsetsInRange(readFrame(folder, block.file, block.directory), from, to))
    yield* offsetsInRange(readFrame(folder, block.file, list), from, to);
}
