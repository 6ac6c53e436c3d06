import { ByteList } from '../../../common/assembly/lists';
import { AMPERSAND, ByteSet, CARRIAGE_RETURN, GREATER, LESS, QUOTE } from './ascii';

/** As MediaWiki spells it in a dump. Empty for a byte that stands for itself. */
function referenceFor(byte: i32): string {
  if (byte === AMPERSAND) return '&amp;';
  if (byte === LESS) return '&lt;';
  if (byte === GREATER) return '&gt;';
  if (byte === QUOTE) return '&quot;';
  return byte === CARRIAGE_RETURN ? '&#13;' : '';
}

/** Appends a text as XML character data. */
export function escapeXml(at: usize, end: usize, out: ByteList): void {
  while (at < end) {
    const bytes = v128.load(at);
    const markup = ByteSet.equalTo(bytes, AMPERSAND) | ByteSet.equalTo(bytes, LESS) | ByteSet.equalTo(bytes, GREATER);
    const special = markup | ByteSet.equalTo(bytes, QUOTE) | ByteSet.equalTo(bytes, CARRIAGE_RETURN);
    const plain = min(ByteSet.first(special), (end - at) as i32);
    out.raw(at, plain);
    at += plain;
    if (special === 0 || at === end) continue;
    const reference = referenceFor(load<u8>(at++));
    for (let i = 0; i < reference.length; i++) out.byte(reference.charCodeAt(i));
  }
}
