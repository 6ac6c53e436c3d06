import { NO_BYTES, perKernel, viewOf, type Pointer } from '@vedic/common';
import { PieceView } from '../kernel.generated.js';
import type { WorkerKernel } from '../kernel.js';
import { FrameRing } from './frame-ring.js';
import { listPages, type ShardShares, type SpooledPiece } from './page-list.js';
import { PieceRows } from './piece-rows.js';

export type { SpooledPiece };

const PIECE_CACHE_BYTES = 12 << 20;

const scratchOf = perKernel((kernel: WorkerKernel) => kernel.call.newBytes());

/** The pieces of the current page that were unpacked last, up to a size, but always the very last. */
class UnpackedPieces {
  private last: { place: SpooledPiece; piece: PieceView } | null = null;
  /** Most pages have one piece, and never touch this. */
  private readonly earlier = new Map<SpooledPiece, PieceView>();
  private bytes = 0;

  constructor(private readonly kernel: WorkerKernel) {}

  get(place: SpooledPiece): PieceView | undefined {
    return this.last?.place === place ? this.last.piece : this.last ? this.earlier.get(place) : undefined;
  }

  add(place: SpooledPiece, piece: PieceView): void {
    if (this.last) this.earlier.set(this.last.place, this.last.piece);
    this.last = { place, piece };
    this.bytes += piece.memory;
    this.trim(PIECE_CACHE_BYTES);
  }

  clear(): void {
    this.trim(0);
    if (this.last) this.free(this.last.piece);
    this.last = null;
  }

  private trim(maxBytes: number): void {
    if (this.earlier.size === 0) return;
    for (const [place, piece] of this.earlier) {
      if (this.bytes <= maxBytes) break;
      this.earlier.delete(place);
      this.free(piece);
    }
  }

  private free(piece: PieceView): void {
    this.bytes -= piece.memory;
    this.kernel.call.freePiece(piece.pointer);
  }
}

/** Gathers the pieces of each page of a shard from whichever spools hold them. */
export class SpoolReader {
  private readonly frames: FrameRing;
  private readonly unpacked: UnpackedPieces;
  private last = { spool: -1, frame: -1, bytes: NO_BYTES, view: viewOf(NO_BYTES) };

  constructor(
    private readonly shares: ShardShares,
    private readonly kernel: WorkerKernel,
  ) {
    this.frames = new FrameRing(shares.folder);
    this.unpacked = new UnpackedPieces(kernel);
  }

  /** The pieces of one page after another, by key, and each page's in input order. */
  *pages(): Generator<SpooledPiece[]> {
    for (const places of listPages(this.shares)) {
      yield places;
      this.unpacked.clear();
    }
    this.frames.close();
  }

  /** Valid until another piece is asked for. */
  rows(place: SpooledPiece): PieceRows {
    return new PieceRows(this.frameOf(place).view, place.at);
  }

  /** The piece as it is spooled. Valid until another is asked for. */
  bytes(place: SpooledPiece): Buffer {
    return this.frameOf(place).bytes.subarray(place.at, place.at + this.rows(place).size);
  }

  /** The piece, unpacked in the kernel. */
  piece(place: SpooledPiece): Pointer<'Piece'> {
    const cached = this.unpacked.get(place);
    if (cached) return cached.pointer;
    const { kernel } = this;
    const { size } = this.rows(place);
    const piece = new PieceView(kernel, kernel.call.newPiece(size));
    kernel.put(piece.bytes, this.frameOf(place).bytes, place.at, place.at + size);
    kernel.call.unpackPiece(piece.pointer);
    this.unpacked.add(place, piece);
    return piece.pointer;
  }

  /** The first `size` bytes of a row's text. */
  textStart(place: SpooledPiece, row: number, size: number): string {
    const { kernel } = this;
    const out = scratchOf(kernel);
    kernel.call.writeTextStart(this.piece(place), row, size, out);
    return kernel.list(out).toString();
  }

  private frameOf({ spool, frame }: SpooledPiece): { bytes: Buffer; view: DataView } {
    if (spool === this.last.spool && frame === this.last.frame) return this.last;
    const bytes = this.frames.read(this.shares.spools[spool].file, frame);
    this.last = { spool, frame, bytes, view: viewOf(bytes) };
    return this.last;
  }
}
