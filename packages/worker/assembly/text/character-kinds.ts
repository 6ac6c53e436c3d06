/** The kind of a code point takes Unicode's tables, which only the host has. */
declare function classify(code: i32): i32;

/** Later code points are rare enough to ask about each time. */
const REMEMBERED = 0x10000;
const NOT_ASKED = 0;

/** Tells letters, marks and the rest apart, and remembers what the host has said. */
@unmanaged
export class CharacterKinds {
  private byCode: usize = heap.alloc(REMEMBERED);

  constructor() {
    memory.fill(this.byCode, NOT_ASKED as u8, REMEMBERED);
  }

  /** The kind of a valid UTF-8 character of so many bytes. */
  at(address: usize, width: i32): i32 {
    let code = (load<u8>(address) as i32) & (width === 1 ? 0x7f : 0x7f >> width);
    for (let i = 1; i < width; i++) code = (code << 6) | ((load<u8>(address + i) as i32) & 0x3f);
    if (code >= REMEMBERED) return classify(code);
    const kind = this.byCode + code;
    if (load<u8>(kind) === NOT_ASKED) store<u8>(kind, classify(code));
    return load<u8>(kind);
  }
}
