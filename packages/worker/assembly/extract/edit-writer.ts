// How each text of a piece is made of fragments. ../run/piece.ts reads this.
//
//   edits = (varint(count << 1 | isCopy), varint(first))..., 0, byte(whether the text becomes the base)
//
// A copy takes `count` fragments from place `first` of the base's list; any other edit takes consecutive ids.
import { ByteList } from '../../../common/assembly/lists';

@unmanaged
export class EditWriter {
  bytes: ByteList = new ByteList();
  /** The consecutive ids that wait to be written as one edit. */
  private firstId: i32 = 0;
  private idCount: i32 = 0;

  @inline
  take(id: i32): void {
    if (id !== this.firstId + this.idCount) this.flushIds();
    if (this.idCount++ === 0) this.firstId = id;
  }

  copy(place: i32, count: i32): void {
    this.flushIds();
    this.bytes.varint((count << 1) | 1);
    this.bytes.varint(place);
  }

  endText(becomesBase: bool): void {
    this.flushIds();
    this.bytes.byte(0);
    this.bytes.byte(becomesBase as i32);
  }

  private flushIds(): void {
    if (this.idCount === 0) return;
    this.bytes.varint(this.idCount << 1);
    this.bytes.varint(this.firstId);
    this.idCount = 0;
  }
}
