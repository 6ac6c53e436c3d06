// The writer of ../../src/piece-layout.ts.
import { ByteList } from '../../../common/assembly/lists';
import { HAS_COMMENT, HAS_CONTRIBUTOR, IS_MINOR } from '../../../common/src/format/constants';
import { BLANK, PIECE_SIZE, REDIRECT, ROW_BYTES, TEXT, UNKNOWN } from '../../src/piece-layout';
import { HASH, LOWER_CASE_BITS } from '../text/ascii';
import { Unescaper } from '../text/unescaper';
import { Fragmenter } from './fragmenter';
import { Field, Revision } from './revision';

const MAX_REVISIONS = 1024;
const MAX_CREDIT_BYTES = 4 << 20;
/** "redirect", read as a number. */
const REDIRECT_WORD: u64 = 0x7463657269646572;

function contentOf(text: Field): i32 {
  if (text.size <= 0) return text.isPresent ? BLANK : UNKNOWN;
  const isRedirect =
    text.size > 8 && load<u8>(text.start) === HASH && (load<u64>(text.start + 1) | LOWER_CASE_BITS) === REDIRECT_WORD;
  return isRedirect ? REDIRECT : TEXT;
}

/** A piece that is being written. It is its front, the fragments of its body, and their edits. */
@unmanaged
export class PieceWriter {
  unescaper: Unescaper;
  body: Fragmenter;
  revisions: i32 = 0;
  revisionsWithText: i32 = 0;
  private rows: ByteList = new ByteList();
  private credits: ByteList = new ByteList();
  private unescaped: ByteList = new ByteList();
  private front: ByteList = new ByteList();
  private isOrdered: bool = true;
  private lastId: f64 = 0;
  private lastTime: f64 = -Infinity;

  constructor(hashSeed: u32) {
    const unescaper = new Unescaper();
    this.unescaper = unescaper;
    this.body = new Fragmenter(unescaper, hashSeed);
  }

  get isFull(): bool {
    return this.revisions >= MAX_REVISIONS || this.credits.length >= MAX_CREDIT_BYTES || this.body.isFull;
  }

  clear(): void {
    this.rows.length = this.credits.length = this.revisions = this.revisionsWithText = 0;
    this.isOrdered = true;
    this.lastId = 0;
    this.lastTime = -Infinity;
    this.body.clear();
  }

  add(revision: Revision): void {
    assert(!this.isFull && !isNaN(revision.time));
    const text = revision.text;
    this.addCredit(revision);
    this.addRow(revision);
    this.revisions++;
    if (text.size > 0) this.revisionsWithText++;
    if (text.isPresent) this.body.addText(text.start, text.size);
    else this.body.addUnknownText();
  }

  /** All of the piece that comes before the fragments. */
  writeFront(): ByteList {
    const front = this.front;
    front.length = 0;
    front.fixed(0, 4);
    front.fixed(this.revisions, 4);
    front.fixed(this.isOrdered as i32, 4);
    front.fixed(this.credits.length, 4);
    front.raw(this.rows.data, this.rows.length);
    front.raw(this.credits.data, this.credits.length);
    this.body.writeHeader(front);
    store<u32>(front.data + PIECE_SIZE, front.length + this.body.fragments.length + this.body.edits.bytes.length);
    return front;
  }

  private addRow(revision: Revision): void {
    const rows = this.rows;
    rows.fixed(reinterpret<u64>(revision.id), 8);
    rows.fixed(reinterpret<u64>(revision.time), 8);
    rows.fixed(this.credits.length, 4);
    rows.fixed(contentOf(revision.text), 4);
    assert(rows.length % ROW_BYTES === 0);
    this.isOrdered = this.isOrdered && revision.id > this.lastId && revision.time >= this.lastTime;
    this.lastId = revision.id;
    this.lastTime = revision.time;
  }

  private addCredit(revision: Revision): void {
    this.credits.byte(
      (revision.isMinor ? IS_MINOR : 0) |
        (revision.contributor.size > 0 ? HAS_CONTRIBUTOR : 0) |
        (revision.comment.size > 0 ? HAS_COMMENT : 0),
    );
    if (revision.contributor.size > 0) this.addString(revision.contributor);
    if (revision.comment.size > 0) this.addString(revision.comment);
  }

  private addString(field: Field): void {
    const unescaped = this.unescaped;
    unescaped.length = 0;
    this.unescaper.append(field.start, field.end, unescaped);
    this.credits.sized(unescaped.data, unescaped.length);
  }
}
