import {
  FIRST_SYNTHETIC_ID,
  NO_BYTES,
  perKernel,
  readFrame,
  readPageGroup,
  type IndexTask,
  type PagePiece,
  type Pointer,
} from '@vedic/common';
import { PieceView } from '../kernel.generated.js';
import type { WorkerKernel } from '../kernel.js';
import { FrameRing } from './frame-ring.js';
import { PieceRows } from './piece-rows.js';

const PIECE_CACHE_BYTES = 12 << 20;

const scratchOf = perKernel((kernel: WorkerKernel) => kernel.call.newBytes());

export interface SpooledPiece extends PagePiece {
  /** Index in the task's spools, which are in input order. */
  spool: number;
}

/** Keeps what was added last, up to a size, but always the very last. */
class RecentCache<K, V> {
  private readonly entries = new Map<K, { value: V; bytes: number }>();
  private bytes = 0;

  constructor(
    private readonly maxBytes: number,
    private readonly onDrop: (value: V) => void,
  ) {}

  get(key: K): V | undefined {
    return this.entries.get(key)?.value;
  }

  add(key: K, value: V, bytes: number): V {
    this.bytes += bytes;
    for (const [oldKey, old] of this.entries) {
      if (this.bytes <= this.maxBytes) break;
      this.entries.delete(oldKey);
      this.bytes -= old.bytes;
      this.onDrop(old.value);
    }
    this.entries.set(key, { value, bytes });
    return value;
  }

  clear(): void {
    for (const { value } of this.entries.values()) this.onDrop(value);
    this.entries.clear();
    this.bytes = 0;
  }
}

/** Only pages without ids can share a key, if their titles' hashes collide. */
function comparePages(a: PagePiece, b: PagePiece): number {
  return a.key - b.key || (a.key < FIRST_SYNTHETIC_ID || a.title === b.title ? 0 : a.title < b.title ? -1 : 1);
}

/** Gathers the pieces of each page of a shard from whichever spools hold them. */
export class SpoolReader {
  private readonly frames: FrameRing;
  private readonly pieces = new RecentCache<SpooledPiece, Pointer<'Piece'>>(PIECE_CACHE_BYTES, (piece) =>
    this.kernel.call.freePiece(piece),
  );
  private last = { spool: -1, frame: -1, bytes: NO_BYTES };

  constructor(
    private readonly task: Pick<IndexTask, 'folder' | 'spools' | 'firstKey' | 'lastKey'>,
    private readonly kernel: WorkerKernel,
  ) {
    this.frames = new FrameRing(task.folder);
  }

  /** The pieces of one page after another, by key, and each page's in input order. */
  *pages(): Generator<SpooledPiece[]> {
    const { spools, folder, firstKey, lastKey } = this.task;
    const all: SpooledPiece[] = [];
    spools.forEach(({ file, groups, pieces }, spool) => {
      const add = ({ key, title, namespace, redirect, frame, at, weight }: PagePiece): void => {
        if (key >= firstKey && key <= lastKey) all.push({ key, title, namespace, redirect, frame, at, weight, spool });
      };
      pieces.forEach(add);
      for (const group of groups) for (const piece of readPageGroup(readFrame(folder, file, group))) add(piece);
    });
    all.sort((a, b) => comparePages(a, b) || a.spool - b.spool || a.frame - b.frame || a.at - b.at);
    for (let from = 0, to = 0; from < all.length; from = to) {
      while (to < all.length && comparePages(all[from], all[to]) === 0) to++;
      yield all.slice(from, to);
      this.pieces.clear();
    }
    this.frames.close();
  }

  /** Valid until another piece is asked for. */
  rows(place: SpooledPiece): PieceRows {
    return new PieceRows(this.frameOf(place), place.at);
  }

  /** The piece as it is spooled. Valid until another is asked for. */
  bytes(place: SpooledPiece): Buffer {
    return this.frameOf(place).subarray(place.at, place.at + this.rows(place).size);
  }

  /** The piece, unpacked in the kernel. */
  piece(place: SpooledPiece): Pointer<'Piece'> {
    const cached = this.pieces.get(place);
    if (cached !== undefined) return cached;
    const { kernel } = this;
    const { size } = this.rows(place);
    const piece = new PieceView(kernel, kernel.call.newPiece(size));
    kernel.put(piece.bytes, this.frameOf(place), place.at, place.at + size);
    kernel.call.unpackPiece(piece.pointer);
    return this.pieces.add(place, piece.pointer, piece.memory);
  }

  /** The first `size` bytes of a row's text. */
  textStart(place: SpooledPiece, row: number, size: number): string {
    const { kernel } = this;
    const out = scratchOf(kernel);
    kernel.call.writeTextStart(this.piece(place), row, size, out);
    return kernel.list(out).toString();
  }

  private frameOf({ spool, frame }: SpooledPiece): Buffer {
    if (spool === this.last.spool && frame === this.last.frame) return this.last.bytes;
    const bytes = this.frames.read(this.task.spools[spool].file, frame);
    this.last = { spool, frame, bytes };
    return bytes;
  }
}
