// The keys of titles and contributors. The host defines them; for plain ASCII names, which are most names of most wikis,
// folding is only lower case, and doing that here spares a call for every page.
import { ByteList, sharedLength } from '../../../common/assembly/lists';
import { LABEL_USER, NAME_SEPARATOR, TITLE_PREFIX } from '../../../common/src/format/constants';
import { COLON, isLetter, LOWER_CASE_BIT, SPACE, TILDE, UNDERSCORE } from '../text/ascii';

/** Fills `key` with TITLE_PREFIX and the token rule's key for the title. */
declare function titleKey(title: usize, size: i32, key: ByteList): void;
/** Fills `key` as ../../../common/src/format/label-keys.ts says. */
declare function contributorKey(name: usize, size: i32, key: ByteList): void;

const MAX_PLAIN_BYTES = 255;

/** Fills `key` with the prefix and the name in lower case. False unless that is printable ASCII with tidy spaces. */
function foldPlain(prefix: i32, name: usize, size: i32, key: ByteList): bool {
  if (size > MAX_PLAIN_BYTES) return false;
  const target = key.refill(1 + size) + 1;
  store<u8>(key.data, prefix);
  let previous = SPACE;
  for (let i = 0; i < size; i++) {
    const byte = load<u8>(name + i) as i32;
    if (byte < SPACE || byte > TILDE || byte === UNDERSCORE || (byte === SPACE && previous === SPACE)) return false;
    store<u8>(target + i, isLetter(byte) ? byte | LOWER_CASE_BIT : byte);
    previous = byte;
  }
  return previous !== SPACE;
}

export function writeTitleKey(title: usize, size: i32, key: ByteList): void {
  if (!foldPlain(TITLE_PREFIX, title, size, key)) titleKey(title, size, key);
}

/** An address starts with a digit or has a colon. */
function mayBeAddress(name: usize, size: i32): bool {
  for (let i = 0; i < size; i++) if (load<u8>(name + i) === COLON) return true;
  return !isLetter(load<u8>(name));
}

export function writeContributorKey(name: usize, size: i32, key: ByteList): void {
  if (mayBeAddress(name, size) || !foldPlain(LABEL_USER, name, size, key)) {
    contributorKey(name, size, key);
    return;
  }
  const folded = key.data + 1;
  const isUsualSpelling =
    load<u8>(name) !== load<u8>(folded) && sharedLength(name + 1, folded + 1, size - 1) === size - 1;
  key.byte(NAME_SEPARATOR);
  if (!isUsualSpelling) key.raw(name, size);
}
