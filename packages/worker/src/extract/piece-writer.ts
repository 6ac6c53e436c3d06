import {
  HIDES_COMMENT,
  HIDES_CONTRIBUTOR,
  HIDES_TEXT,
  IS_ADDRESS,
  IS_MINOR,
  perKernel,
  type ByteWriter,
  type Pointer,
} from '@vedic/common';
import { EditWriterView, ExtractorView, FragmenterView, PieceWriterView, RevisionView } from '../kernel.generated.js';
import { newHashSeed, type WorkerKernel } from '../kernel.js';
import type { Field } from '../xml/leaf.js';
import type { Notes } from '../xml/notes.js';
import type { RawRevision } from '../xml/revision-reader.js';
import type { Window } from '../xml/window.js';

/** The kernel works on a copy of the window. One that has grown for a huge revision is not worth holding twice. */
const MAX_COPIED_WINDOW = 8 << 20;
const FIELDS = ['contributor', 'comment', 'model', 'format', 'text'] as const;

const extractorOf = perKernel(
  (kernel: WorkerKernel) => new ExtractorView(kernel, kernel.call.newExtractor(newHashSeed())),
);

function flagsOf({ minor, isAddress, hidden }: RawRevision): number {
  const flags = (minor ? IS_MINOR : 0) | (isAddress ? IS_ADDRESS : 0);
  if (!hidden) return flags;
  return (
    flags |
    (hidden.contributor ? HIDES_CONTRIBUTOR : 0) |
    (hidden.comment ? HIDES_COMMENT : 0) |
    (hidden.text ? HIDES_TEXT : 0)
  );
}

/** Hands revisions to the kernel, which makes them into the pieces of ../piece-layout.ts. */
export class PieceWriter {
  private readonly extractor: ExtractorView;
  private readonly revision: RevisionView;
  private readonly piece: PieceWriterView;
  private readonly body: FragmenterView;
  private copied: Buffer | null = null;

  constructor(
    private readonly kernel: WorkerKernel,
    fragmentSize: number,
    private readonly notes: Notes,
  ) {
    this.extractor = extractorOf(kernel);
    this.revision = new RevisionView(kernel, this.extractor.revision);
    this.piece = new PieceWriterView(kernel, this.extractor.piece);
    this.body = new FragmenterView(kernel, this.piece.body);
    kernel.call.startExtracting(this.extractor.pointer, fragmentSize);
  }

  get isFull(): boolean {
    return this.kernel.call.isPieceFull(this.extractor.pointer) !== 0;
  }

  get revisions(): number {
    return this.piece.revisions;
  }

  get revisionsWithText(): number {
    return this.piece.revisionsWithText;
  }

  get largestText(): number {
    return this.piece.largestText;
  }

  /** Fragments in the lists of all its texts. */
  get references(): number {
    return this.body.references;
  }

  add(raw: RawRevision): void {
    const { kernel, extractor, revision } = this;
    kernel.call.startRevision(extractor.pointer, raw.id ?? 0, raw.time, flagsOf(raw), raw.userId ?? NaN);
    for (const name of FIELDS) this.copyField(raw[name], revision[name]);
    kernel.call.addRevision(extractor.pointer);
    this.notes.warnOfFaults(extractor.faults);
  }

  /** Adds the plainly spelt revisions that start in `[from, limit)` of the window, and returns where they end. */
  addPlain({ bytes, base }: Window, from: number, limit: number): number {
    const { kernel, extractor, notes } = this;
    if (bytes.length > MAX_COPIED_WINDOW) return from;
    if (bytes !== this.copied)
      kernel.put(kernel.call.windowRoom(extractor.pointer, bytes.length), (this.copied = bytes));
    const end = kernel.call.addPlainRevisions(extractor.pointer, from, limit);
    if (extractor.faults !== 0) notes.at = base + extractor.revisionStart;
    notes.warnOfFaults(extractor.faults);
    return end;
  }

  /** Writes the piece and starts another. */
  finish(out: ByteWriter): void {
    const { kernel, extractor, body } = this;
    const front = kernel.list(kernel.call.writePieceFront(extractor.pointer));
    out.reserve(this.piece.size);
    out.raw(front);
    if (front.length < this.piece.size) {
      out.raw(kernel.list(body.fragments));
      out.raw(kernel.list(new EditWriterView(kernel, body.edits).bytes));
    }
    kernel.call.clearPiece(extractor.pointer);
  }

  private copyField(field: Field | undefined, target: Pointer<'Field'>): void {
    if (!field?.present) return;
    const { kernel } = this;
    const { bytes, start, end } = field;
    kernel.put(kernel.call.fieldRoom(this.extractor.pointer, target, end - start), bytes, start, end);
  }
}
