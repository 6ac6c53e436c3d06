// Wikimedia's dumps, exports and live wikis write `"` as `&quot;` and `>` as `&gt;`, but some dumps leave them raw. A text
// must be cut alike either way, or a page that mixes sources would hold it twice.
import { ByteList } from '../../../common/assembly/lists';
import { ByteSet, GREATER, QUOTE } from '../text/ascii';
import { Cutter, LOOKAHEAD } from './cutter';

/** Most fragments end within so many bytes. */
const FIRST_REACH = 128;

/** Empty for a byte that stands for itself. */
function referenceFor(byte: i32): string {
  return byte === QUOTE ? '&quot;' : byte === GREATER ? '&gt;' : '';
}

function hasRawCharacter(at: usize, end: usize): bool {
  for (; at < end; at += 16) {
    const bytes = v128.load(at);
    const raw = ByteSet.equalTo(bytes, QUOTE) | ByteSet.equalTo(bytes, GREATER);
    if (raw !== 0) return at + ByteSet.first(raw) < end;
  }
  return false;
}

/** Cuts a text where the cutter would if those two characters were escaped. */
@unmanaged
export class CanonicalCutter {
  private cutter: Cutter = new Cutter();
  private escaped: ByteList = new ByteList();

  aimAt(typicalSize: i32): void {
    this.cutter.aimAt(typicalSize);
  }

  /** The end of the fragment that starts at `start`. */
  @inline
  cut(start: usize, end: usize): usize {
    const stop = this.cutter.cut(start, end);
    return hasRawCharacter(start, stop) ? this.cutEscaped(start, end) : stop;
  }

  private cutEscaped(start: usize, end: usize): usize {
    const escaped = this.escaped;
    let size = 0;
    escaped.length = 0;
    // A cut near the end of the copy may be there only because the copy ends.
    for (let at = start, reach = FIRST_REACH; at < end && size + LOOKAHEAD >= escaped.length; reach *= 2) {
      for (const stop = min(end, start + reach); at < stop; at++) this.copyByte(load<u8>(at));
      size = (this.cutter.cut(escaped.data, escaped.data + escaped.length) - escaped.data) as i32;
    }
    for (; size > 0; start++) size -= max(1, referenceFor(load<u8>(start)).length);
    assert(size === 0);
    return start;
  }

  @inline
  private copyByte(byte: i32): void {
    const reference = referenceFor(byte);
    if (reference.length === 0) this.escaped.byte(byte);
    for (let i = 0; i < reference.length; i++) this.escaped.byte(reference.charCodeAt(i));
  }
}
