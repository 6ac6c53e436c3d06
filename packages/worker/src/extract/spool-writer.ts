import {
  ByteWriter,
  ORPHANS,
  piecesOf,
  Spares,
  writePagePiece,
  type FrameWriter,
  type OpenElement,
  type PageGroup,
  type PagePiece,
  type Site,
  type Spool,
} from '@vedic/common';
import type { DumpSink } from '../xml/dump-scanner.js';
import type { Notes } from '../xml/notes.js';
import type { RawRevision } from '../xml/revision-reader.js';
import type { Window } from '../xml/window.js';
import type { PieceWriter } from './piece-writer.js';

const FRAME_BYTES = 64 * 1024;
/** A buffer that a huge revision has swollen is not kept. */
const MAX_SPARE_BYTES = 8 << 20;
const QUANTILES = 4;
const MAX_UNLISTED_PIECES = 8192;
/** What a piece and a reference to a fragment cost the indexer, in bytes of new text. */
const PIECE_WEIGHT = 1024;
const REFERENCE_WEIGHT = 0.25;

const frameBuffers = new Spares(() => new ByteWriter(2 * FRAME_BYTES));

function newElement(): OpenElement {
  return { id: null, title: null, namespace: null, redirect: null, pieces: [], revisions: 0 };
}

function quantileKeys(pieces: PagePiece[], weight: number): number[] {
  const keys: number[] = [];
  let sum = 0;
  for (const piece of pieces)
    for (sum += piece.weight; (keys.length + 1) * weight <= sum * QUANTILES;) keys.push(piece.key);
  return keys;
}

export type SpoolContents = Omit<Spool, 'output' | 'start' | 'stop' | 'length' | 'foreign' | 'refusal'>;

/** Writes the revisions of one stretch of a dump as pieces, and lists the pieces by page. */
export class SpoolWriter implements DumpSink {
  page = newElement();
  /** The coordinator completes the first and the last element, which may have their title in another spool. */
  private readonly head = this.page;
  private readonly frame = frameBuffers.take();
  private unlisted: PagePiece[] = [];
  private readonly groups: PageGroup[] = [];
  private readonly sites: Site[] = [];
  private revisions = 0;
  private revisionsWithText = 0;
  private largestRevision = 0;

  constructor(
    private readonly frames: FrameWriter,
    private readonly piece: PieceWriter,
    private readonly notes: Notes,
    private readonly groupWeight: number,
    private readonly beforeRevisions: () => void,
  ) {}

  nextPage(): void {
    this.endPiece();
    const page = this.page;
    if (page !== this.head && page.revisions > 0) {
      const pieces = piecesOf(page);
      if (!pieces) this.notes.loss(ORPHANS.kind, ORPHANS.message, page.revisions);
      for (const piece of pieces ?? []) this.unlisted.push(piece);
      if (this.unlisted.length >= MAX_UNLISTED_PIECES) this.listPieces();
    }
    this.page = newElement();
  }

  revision(revision: RawRevision): void {
    this.beforeRevisions();
    this.piece.add(revision);
    if (this.piece.isFull) this.endPiece();
  }

  plainRevisions(window: Window, from: number, limit: number): number {
    this.beforeRevisions();
    const end = this.piece.addPlain(window, from, limit);
    if (this.piece.isFull) this.endPiece();
    return end;
  }

  /** Adds a piece of another spool to the current page. */
  copyPiece(bytes: Buffer, weight: number, revisions: number): void {
    this.endPiece();
    const { frame, page } = this;
    page.revisions += revisions;
    page.pieces.push({ frame: this.frames.nextOffset, at: frame.length, weight });
    frame.raw(bytes);
    if (frame.length >= FRAME_BYTES) this.endFrame();
  }

  site(site: Site): void {
    // Scrapers that write a whole document for each page repeat it.
    if (JSON.stringify(site) !== JSON.stringify(this.sites.at(-1))) this.sites.push(site);
  }

  finish(): SpoolContents {
    this.endPiece();
    this.listPieces();
    if (this.frame.bytes.length <= MAX_SPARE_BYTES) frameBuffers.giveBack(this.frame);
    const { head, page, groups, sites, revisions, revisionsWithText, largestRevision } = this;
    const notes = this.notes.take();
    return {
      head,
      tail: page === head ? null : page,
      groups,
      sites,
      revisions,
      revisionsWithText,
      largestRevision,
      notes,
    };
  }

  private endPiece(): void {
    const { piece, frame } = this;
    if (piece.revisions === 0) return;
    const at = frame.length;
    const { references, revisions, revisionsWithText } = piece;
    this.largestRevision = Math.max(this.largestRevision, piece.largestText);
    piece.finish(frame);
    this.page.revisions += revisions;
    this.revisions += revisions;
    this.revisionsWithText += revisionsWithText;
    const weight = frame.length - at + PIECE_WEIGHT + Math.round(references * REFERENCE_WEIGHT);
    this.page.pieces.push({ frame: this.frames.nextOffset, at, weight });
    if (frame.length >= FRAME_BYTES) this.endFrame();
  }

  private endFrame(): number {
    const offset = this.frames.append(this.frame.written());
    this.frame.length = 0;
    return offset;
  }

  private listPieces(): void {
    if (this.frame.length > 0) this.endFrame();
    const pieces = this.unlisted.sort((a, b) => a.key - b.key);
    this.unlisted = [];
    for (let i = 0; i < pieces.length;) {
      const first = i;
      let weight = 0;
      for (; i < pieces.length && weight < this.groupWeight; weight += pieces[i++].weight)
        writePagePiece(this.frame, pieces[i]);
      this.groups.push({
        frame: this.endFrame(),
        firstKey: pieces[first].key,
        quantiles: quantileKeys(pieces.slice(first, i), weight),
        weight,
      });
    }
  }
}
