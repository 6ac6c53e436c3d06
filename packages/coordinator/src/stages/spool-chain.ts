import { ORPHANS, piecesOf, type Note, type OpenElement, type PagePiece, type Spool } from '@vedic/common';

/** A spool that counts, with its pieces of the pages that span several. */
export interface AcceptedSpool extends Pick<Spool, 'output' | 'groups' | 'largestRevision'> {
  pieces: PagePiece[];
  origin: string;
}

/** Joins the spools of one document, in order, and gives the pieces of each `<page>` that spans some of them its title and id. */
export class SpoolChain {
  readonly spools: AcceptedSpool[] = [];
  private open: { spool: AcceptedSpool; element: OpenElement }[] = [];
  private offset = 0;

  constructor(
    private readonly origin: string,
    private readonly onNote: (note: Note) => void,
  ) {}

  /** `base` is where the spool's range starts in the unpacked document. */
  add({ output, groups, head, tail, notes, stop, largestRevision }: Spool, base: number): void {
    const spool: AcceptedSpool = {
      output,
      groups,
      pieces: [],
      largestRevision,
      origin: this.origin,
    };
    this.spools.push(spool);
    for (const note of notes) this.onNote({ ...note, at: base + note.at });
    this.open.push({ spool, element: head });
    if (tail) {
      this.close();
      this.open.push({ spool, element: tail });
    }
    this.offset = base + (stop ?? 0);
  }

  close(): void {
    const parts = this.open.map(({ element }) => element);
    const first = <K extends keyof OpenElement>(field: K): OpenElement[K] | null =>
      parts.find((part) => part[field] !== null)?.[field] ?? null;
    const header = {
      id: first('id'),
      title: first('title'),
      namespace: first('namespace'),
      redirect: first('redirect'),
    };
    let orphans = 0;
    for (const { spool, element } of this.open) {
      const pieces = piecesOf({ ...element, ...header });
      if (pieces) spool.pieces = spool.pieces.concat(pieces);
      else orphans += element.revisions;
    }
    this.open = [];
    if (orphans > 0) this.onNote({ ...ORPHANS, at: this.offset, count: orphans });
  }
}
