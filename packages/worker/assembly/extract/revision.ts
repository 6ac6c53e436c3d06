import { ByteList } from '../../../common/assembly/lists';

const ABSENT = -1;

/** Escaped character data: in the window, or in the field's own copy where the host has read it. */
@unmanaged
export class Field {
  start: usize = 0;
  size: i32 = ABSENT;
  copy: ByteList = new ByteList();

  @inline
  get isPresent(): bool {
    return this.size !== ABSENT;
  }

  @inline
  get end(): usize {
    return this.start + this.size;
  }

  @inline
  clear(): void {
    this.size = ABSENT;
  }

  /** Returns where the host is to put the field's bytes. */
  makeRoom(size: i32): usize {
    this.start = this.copy.refill(size);
    this.size = size;
    return this.start;
  }
}

/** A revision as the dump spells it. */
@unmanaged
export class Revision {
  /** 0 if it has none. */
  id: f64 = 0;
  time: f64 = NaN;
  isMinor: bool = false;
  contributor: Field = new Field();
  comment: Field = new Field();
  /** Absent where the text is unknown. */
  text: Field = new Field();

  clear(): void {
    this.id = 0;
    this.time = NaN;
    this.isMinor = false;
    this.contributor.clear();
    this.comment.clear();
    this.text.clear();
  }
}
