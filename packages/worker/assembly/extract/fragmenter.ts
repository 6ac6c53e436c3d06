// Turns the texts of one page into the body of a piece. The fragments that a text shares with its base, an earlier
// text, are found by comparing bytes; only the rest is cut and hashed, and only a new fragment is unescaped.
//
//   body = varint(fragments), varint(references), sized(fragment lengths), sized(fragments), edits...
import { ByteList, IntList, sharedLength } from '../../../common/assembly/lists';
import { ByteTable } from '../byte-table';
import { Unescaper } from '../text/unescaper';
import { CanonicalCutter } from './canonical-cutter';
import { LOOKAHEAD } from './cutter';
import { EditWriter } from './edit-writer';

/** A much shorter text is likely vandalism, so this many in a row do not become the base. */
const MAX_PASSED_OVER = 4;
const MAX_REFERENCES = 1 << 20;
const MAX_TEXT_BYTES = 4 << 20;
/** A text of more than MAX_TEXT_BYTES gets fragments so much larger, or their tables would take several times its size. */
const HUGE_TEXT_COARSENESS = 16;
const NOWHERE = i32.MAX_VALUE;

/** An escaped text, its fragment ids, and where each starts (with one more for the end). */
@unmanaged
class CutText {
  start: usize = 0;
  size: i32 = 0;
  ids: IntList = new IntList();
  starts: IntList = new IntList();

  /** Appends `count` fragments from `place` of another text, which lie `shift` bytes further on in this one. */
  @inline
  copy(other: CutText, place: i32, count: i32, shift: i32): void {
    const length = this.ids.length;
    const ids = this.ids.ensure(length + count).from(length);
    const starts = this.starts.ensure(length + count).from(length);
    const otherIds = other.ids.items.from(place);
    const otherStarts = other.starts.items.from(place);
    for (let i = 0; i < count; i += 4) {
      v128.store(ids.address(i), v128.load(otherIds.address(i)));
      v128.store(starts.address(i), i32x4.add(v128.load(otherStarts.address(i)), i32x4.splat(shift)));
    }
    this.ids.length = this.starts.length = length + count;
  }
}

@unmanaged
export class Fragmenter {
  /** The size that cuts aim at. */
  typicalSize: i32 = 0;
  private cutter: CanonicalCutter = new CanonicalCutter();
  /** The distinct fragments, unescaped and end to end. */
  fragments: ByteList = new ByteList();
  edits: EditWriter = new EditWriter();
  /** Fragments in the lists of all the texts. */
  references: i32 = 0;
  private escaped: ByteTable;
  private lengths: ByteList = new ByteList();
  private base: CutText = new CutText();
  private next: CutText = new CutText();
  private keptBase: ByteList = new ByteList();
  /** By id: its place in the base's list, if that list confirms it. */
  private placeInBase: IntList = new IntList();
  private passedOver: i32 = 0;

  constructor(
    private unescaper: Unescaper,
    hashSeed: u32,
  ) {
    this.escaped = new ByteTable(hashSeed);
  }

  get isFull(): bool {
    return this.references >= MAX_REFERENCES || this.fragments.length >= MAX_TEXT_BYTES;
  }

  clear(): void {
    this.escaped.clear();
    this.lengths.length = this.fragments.length = this.edits.bytes.length = 0;
    this.base.ids.length = this.base.size = 0;
    this.references = this.passedOver = 0;
  }

  /** All of the body that comes before the bytes of `fragments`. */
  writeHeader(out: ByteList): void {
    out.varint(this.escaped.size);
    out.varint(this.references);
    out.sized(this.lengths.data, this.lengths.length);
    out.varint(this.fragments.length);
  }

  /** Copies the base's bytes if they are in `buffer`, which is about to be overwritten. */
  keepBase(buffer: ByteList): void {
    const base = this.base;
    if (base.size === 0 || base.start < buffer.data || base.start >= buffer.data + buffer.length) return;
    memory.copy(this.keptBase.refill(base.size), base.start, base.size);
    base.start = this.keptBase.data;
  }

  addUnknownText(): void {
    this.edits.endText(false);
  }

  addText(start: usize, size: i32): void {
    const next = this.next;
    next.start = start;
    next.size = size;
    next.ids.length = next.starts.length = 0;
    this.prepareFor(size);
    for (let at = 0, place = 0; at < size;) {
      if (place < this.base.ids.length) at += this.copyShared(at, place);
      if (at === size) break;
      const stop = (this.cutter.cut(start + at, start + size) - start) as i32;
      const id = this.idOf(start + at, stop - at);
      this.edits.take(id);
      next.ids.push(id);
      next.starts.push(at);
      place = this.placeAfter(id);
      at = stop;
    }
    next.starts.push(size);
    this.references += next.ids.length;
    const becomesBase = size >= this.base.size / 2 || ++this.passedOver > MAX_PASSED_OVER;
    this.edits.endText(becomesBase);
    if (becomesBase) this.rebase();
  }

  private prepareFor(size: i32): void {
    const isHuge = size > MAX_TEXT_BYTES;
    this.cutter.aimAt(isHuge ? HUGE_TEXT_COARSENESS * this.typicalSize : this.typicalSize);
    if (!isHuge) return;
    // Growing step by step would leave holes of several times the text's size. Room that is never touched costs nothing.
    this.escaped.bytes.reserve(size);
    this.fragments.reserve(size);
  }

  @inline
  private idOf(fragment: usize, size: i32): i32 {
    const known = this.escaped.size;
    const id = this.escaped.intern(fragment, size);
    if (id < known) return id;
    const before = this.fragments.length;
    this.unescaper.append(fragment, fragment + size, this.fragments);
    this.lengths.varint(this.fragments.length - before);
    this.placeInBase.ensure(id + 1);
    return id;
  }

  /** Where the base goes on after this fragment, which is where the text is likely to go on too. */
  @inline
  private placeAfter(id: i32): i32 {
    const ids = this.base.ids;
    const place = this.placeInBase.items[id];
    return (place as u32) < (ids.length as u32) && ids.items[place] === id ? place + 1 : NOWHERE;
  }

  /** Takes the base's fragments from `place` on for as long as the text at offset `at` has them. Returns their bytes. */
  private copyShared(at: i32, place: i32): i32 {
    const base = this.base;
    const starts = base.starts.items;
    const from = starts[place];
    const left = this.next.size - at;
    const shared = sharedLength(this.next.start + at, base.start + from, min(left, base.size - from));
    const bothEnd = shared === left && from + shared === base.size;
    // A cut holds only where the bytes that it looked ahead to are shared too.
    const lastSafeCut = from + shared - LOOKAHEAD;
    if (!bothEnd && lastSafeCut < starts[place + 1]) return 0;
    const stop = bothEnd ? base.ids.length : starts.lowerBound(place + 1, base.ids.length, lastSafeCut + 1) - 1;
    this.edits.copy(place, stop - place);
    this.next.copy(base, place, stop - place, at - from);
    return starts[stop] - from;
  }

  private rebase(): void {
    const text = this.next;
    this.next = this.base;
    this.base = text;
    this.passedOver = 0;
    const ids = text.ids.items;
    const places = this.placeInBase.items;
    for (let place = text.ids.length - 1; place >= 0; place--) places[ids[place]] = place;
  }
}
