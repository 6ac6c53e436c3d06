import { ByteList, IntList } from '../../../common/assembly/lists';
import { ByteTable } from '../byte-table';
import { AMPERSAND, asciiWordEnd, HASH, SEMICOLON } from './ascii';

/** Fills `characters` with what a reference stands for. That takes HTML's table of names, which only the host has. */
declare function decodeReference(spelling: usize, size: i32, characters: ByteList): void;

/** The size of what is spelt like a character reference at the `&` at `start`, or 0. */
export function referenceSize(start: usize, end: usize): i32 {
  const first = start + (load<u8>(start + 1) === HASH ? 2 : 1);
  const stop = asciiWordEnd(first, end);
  return stop > first && stop < end && load<u8>(stop) === SEMICOLON ? ((stop + 1 - start) as i32) : 0;
}

/** Decodes the HTML character references in wikitext, asking the host about each spelling once. */
@unmanaged
export class HtmlReferences {
  private spellings: ByteTable;
  /** Spelling i stands for `characters[starts[i], starts[i + 1])`. */
  private characters: ByteList = new ByteList();
  private starts: IntList = new IntList();
  private answer: ByteList = new ByteList();
  private decoded: ByteList = new ByteList();

  constructor(hashSeed: u32) {
    this.spellings = new ByteTable(hashSeed);
    this.forget();
  }

  get memory(): i32 {
    return this.spellings.memory;
  }

  forget(): void {
    this.spellings.clear();
    this.characters.length = this.starts.length = 0;
    this.starts.push(0);
  }

  /** Valid until the next call. */
  decode(at: usize, end: usize): ByteList {
    const decoded = this.decoded;
    decoded.length = 0;
    while (at < end) {
      const size = load<u8>(at) === AMPERSAND ? referenceSize(at, end) : 0;
      if (size === 0) decoded.byte(load<u8>(at++));
      else this.writeReference(at, size);
      at += size;
    }
    return decoded;
  }

  private writeReference(spelling: usize, size: i32): void {
    const known = this.spellings.size;
    const id = this.spellings.intern(spelling, size);
    if (id === known) {
      decodeReference(spelling, size, this.answer);
      this.characters.raw(this.answer.data, this.answer.length);
      this.starts.push(this.characters.length);
    }
    const starts = this.starts.items;
    this.decoded.raw(this.characters.data + starts[id], starts[id + 1] - starts[id]);
  }
}
