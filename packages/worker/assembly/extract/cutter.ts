// Content-defined cuts in escaped text. A cut depends only on the fragment's own bytes and the LOOKAHEAD after it, and
// never falls inside a token, a character, a character reference, a JSON escape or a CRLF.
import { UNSPACED } from '../../../common/src/format/constants';
import { LINE_FEED, SPACE, TAB } from '../text/ascii';
import { CharacterKinds } from '../text/character-kinds';
import { measureCharacter } from '../text/utf8';

export const LOOKAHEAD = 4;

// What a byte offers. There is always a cut after a line, and with luck after a gap or before an unspaced letter.
const NO_CUT = 0;
const LINE_END = 1;
const GAP = 2;
const WIDE_LEAD = 3;

const PUNCTUATION = '|,./]}=_-:+';
/** The first of the 16 bytes that start a character of three, as the letters of unspaced scripts are. */
const FIRST_WIDE_LEAD = 0xe0;
const ALL_16_BYTES = 0xffff;
const LUCK_RANGE = 1 << 16;

/** A hash of the four bytes before `at`, below LUCK_RANGE. Equal text has equal luck, wherever it has moved to. */
function luckAt(at: usize): u32 {
  return (load<u32>(at - 4) * 0x9e3779b1) >> 16;
}

/** The set of the 16 bytes at `at` that are controls, spaces or leads: all that offer a cut, but for punctuation. */
function likelyCuts(at: usize): i32 {
  const bytes = v128.load(at);
  const low = i8x16.le_u(bytes, i8x16.splat(SPACE as i8));
  return i8x16.bitmask(v128.or(low, i8x16.ge_u(bytes, i8x16.splat(FIRST_WIDE_LEAD as i8))));
}

@unmanaged
export class Cutter {
  private kinds: CharacterKinds = new CharacterKinds();
  /** By byte. */
  private offers: usize = heap.alloc(256);
  private shortest: i32 = 0;
  /** From this size on punctuation serves too, and from four times it no luck is needed. */
  private overdue: i32 = 0;
  /** Of LUCK_RANGE: the chance of a cut at a gap. A letter of an unspaced script comes twice as often, and has half of it. */
  private chance: u32 = 0;

  constructor() {
    const offers = this.offers;
    memory.fill(offers, NO_CUT as u8, 256);
    memory.fill(offers + FIRST_WIDE_LEAD, WIDE_LEAD as u8, 16);
    for (let i = 0; i < PUNCTUATION.length; i++) store<u8>(offers + PUNCTUATION.charCodeAt(i), GAP);
    store<u8>(offers + TAB, GAP);
    store<u8>(offers + SPACE, GAP);
    store<u8>(offers + LINE_FEED, LINE_END);
  }

  aimAt(typicalSize: i32): void {
    this.shortest = max(5, (typicalSize * 3) / 8);
    this.overdue = typicalSize * 2;
    this.chance = (LUCK_RANGE * 8) / typicalSize;
  }

  /** The end of the fragment that starts at `start`. */
  cut(start: usize, end: usize): usize {
    for (let base = start + this.shortest; base < end; base += 16) {
      for (let rest = base >= start + this.overdue ? ALL_16_BYTES : likelyCuts(base); rest !== 0; rest &= rest - 1) {
        const at = base + ctz(rest);
        if (at >= end) return end;
        const offer = load<u8>(this.offers + load<u8>(at));
        if (offer === NO_CUT) continue;
        if (offer === LINE_END) return at + 1;
        const luck: u32 = at > start + 4 * this.overdue ? 0 : luckAt(at);
        if (offer === GAP) {
          if (luck < this.chance) return at + 1;
        } else if (luck < this.chance >> 1 && this.isUnspacedLetter(at, end)) return at;
      }
    }
    return end;
  }

  private isUnspacedLetter(at: usize, end: usize): bool {
    return measureCharacter(at, end) === 3 && this.kinds.at(at, 3) === UNSPACED;
  }
}
