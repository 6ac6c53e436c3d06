import { ByteList } from '../../../common/assembly/lists';
import { PieceWriter } from './piece-writer';
import { PlainRevisionReader } from './plain-revision-reader';
import { Field, Revision } from './revision';
import { XmlCursor } from './xml-cursor';

/** Adds the revisions of a dump to pieces: the plain ones from a copy of the host's window, the others as the host read them. */
@unmanaged
export class Extractor {
  piece: PieceWriter;
  revision: Revision;
  /** What unescaping mended in the revision that was added last. */
  faults: i32 = 0;
  /** In the window: where the plain revision starts that was added last. */
  revisionStart: i32 = 0;
  private window: ByteList = new ByteList();
  private xml: XmlCursor;
  private reader: PlainRevisionReader;

  constructor(hashSeed: u32) {
    this.piece = new PieceWriter(hashSeed);
    const xml = new XmlCursor();
    const revision = new Revision();
    this.xml = xml;
    this.revision = revision;
    this.reader = new PlainRevisionReader(xml, revision);
  }

  windowRoom(size: i32): usize {
    this.piece.body.keepBase(this.window);
    return this.window.refill(size);
  }

  fieldRoom(field: Field, size: i32): usize {
    this.piece.body.keepBase(field.copy);
    return field.makeRoom(size);
  }

  addRevision(): void {
    this.piece.add(this.revision);
    this.faults = this.piece.unescaper.takeFaults();
  }

  /**
   * Adds the plain revisions that start in `[from, limit)` of the window, up to the first with a fault or a full piece.
   * Returns where the last one ends, or `from`.
   */
  addPlainRevisions(from: i32, limit: i32): i32 {
    const xml = this.xml;
    const window = this.window.data;
    assert(from <= this.window.length && limit <= this.window.length);
    xml.at = window + from;
    xml.end = window + this.window.length;
    for (this.faults = 0; this.faults === 0 && !this.piece.isFull; xml.skipSpace()) {
      const start = (xml.at - window) as i32;
      if (start >= limit || !this.reader.read()) break;
      this.revisionStart = start;
      this.addRevision();
      from = (xml.at - window) as i32;
    }
    return from;
  }
}
