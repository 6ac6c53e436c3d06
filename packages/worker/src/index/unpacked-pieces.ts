import { perKernel, type Pointer } from '@vedic/common';
import { PieceView } from '../kernel.generated.js';
import type { WorkerKernel } from '../kernel.js';
import type { SpooledPiece, SpoolReader } from './spool-reader.js';

const MAX_BYTES = 12 << 20;

const scratchOf = perKernel((kernel: WorkerKernel) => kernel.call.newBytes());

/** The pieces of one page, unpacked in the kernel. It keeps the latest up to a size, but always the very last. */
export class UnpackedPieces {
  private readonly pieces = new Map<SpooledPiece, PieceView>();
  private bytes = 0;

  constructor(
    private readonly spools: SpoolReader,
    private readonly kernel: WorkerKernel,
  ) {}

  get(place: SpooledPiece): Pointer<'Piece'> {
    const cached = this.pieces.get(place);
    if (cached) return cached.pointer;
    const { kernel } = this;
    const spooled = this.spools.bytes(place);
    const piece = new PieceView(kernel, kernel.call.newPiece(spooled.length));
    kernel.put(piece.bytes, spooled);
    kernel.call.unpackPiece(piece.pointer);
    this.trim(MAX_BYTES - piece.memory);
    this.pieces.set(place, piece);
    this.bytes += piece.memory;
    return piece.pointer;
  }

  /** The first `size` bytes of a row's text. */
  textStart(place: SpooledPiece, row: number, size: number): string {
    const { kernel } = this;
    const out = scratchOf(kernel);
    kernel.call.writeTextStart(this.get(place), row, size, out);
    return kernel.list(out).toString();
  }

  clear(): void {
    this.trim(0);
  }

  private trim(maxBytes: number): void {
    for (const [place, piece] of this.pieces) {
      if (this.bytes <= maxBytes) break;
      this.pieces.delete(place);
      this.bytes -= piece.memory;
      this.kernel.call.freePiece(piece.pointer);
    }
  }
}
