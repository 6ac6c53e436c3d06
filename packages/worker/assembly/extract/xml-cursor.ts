import { ByteSet, isSpace, LESS, QUOTE, spells } from '../text/ascii';
import { Field } from './revision';

/** The first `<` from `at` on, or somewhere at or past `end`. Nearly all of a dump goes through this loop. */
function findTag(at: usize, end: usize): usize {
  const less = i8x16.splat(LESS as i8);
  for (; at + 64 <= end; at += 64) {
    const low = v128.or(i8x16.eq(v128.load(at), less), i8x16.eq(v128.load(at, 16), less));
    const high = v128.or(i8x16.eq(v128.load(at, 32), less), i8x16.eq(v128.load(at, 48), less));
    if (v128.any_true(v128.or(low, high))) break;
  }
  for (let size = 16; size === 16 && at < end; at += size) size = ByteSet.first(ByteSet.equalTo(v128.load(at), LESS));
  return at;
}

/** A place in XML. Each `take` passes over what it names, and returns false if something else comes next. */
@unmanaged
export class XmlCursor {
  at: usize = 0;
  end: usize = 0;

  @inline
  take(markup: string): bool {
    if (!spells(this.at, this.end, markup)) return false;
    this.at += markup.length;
    return true;
  }

  /** Character data and the end tag after it. */
  takeLeaf(field: Field, endTag: string): bool {
    field.start = this.at;
    this.at = findTag(this.at, this.end);
    field.size = (this.at - field.start) as i32;
    return this.take(endTag);
  }

  /** The rest of an attribute's value, and its closing quote. */
  takeValue(field: Field): bool {
    let at = this.at;
    while (at < this.end && load<u8>(at) !== QUOTE && load<u8>(at) !== LESS) at++;
    field.start = this.at;
    field.size = (at - this.at) as i32;
    this.at = at;
    return this.take('"');
  }

  skipSpace(): void {
    let at = this.at;
    while (at < this.end && isSpace(load<u8>(at))) at++;
    this.at = at;
  }
}
