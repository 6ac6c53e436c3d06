// Reads the weaves of weave.ts.
import { MIN_STATES_FOR_RECENT, NO_STATE, RECENT_STATES } from '../src/format/constants';
import { BitReader, check } from './bit-reader';
import { allocateInts, IntList, Ints } from './lists';

const HEADER_INTS = 3;
const MAX_INTS = 1 << 27;

const input = new BitReader();
/** The states named last, in 16 bits each, the latest lowest. */
let recent: u64 = 0;
const descendantList = new IntList();

/** One block of integers: these fields and then the lists. ../src/format/weave.ts views a copy of it. */
@unmanaged
export class Weave {
  slots: i32;
  fragments: i32;
  /** 32-bit words in a set of states. */
  words: i32;

  get ints(): i32 {
    return HEADER_INTS + this.slots * (4 + this.words) + 1;
  }

  /** By slot: its fragment, and the next slot with that fragment or -1. */
  @inline
  get fragmentOf(): Ints {
    return changetype<Ints>(this).from(HEADER_INTS);
  }

  @inline
  get nextUse(): Ints {
    return this.fragmentOf.from(this.slots);
  }

  /** By fragment: its first slot, and where it starts in the stream (with one more for the end). */
  @inline
  get firstUse(): Ints {
    return this.fragmentOf.from(2 * this.slots);
  }

  @inline
  get starts(): Ints {
    return this.fragmentOf.from(3 * this.slots);
  }

  /** By slot: the set of states that hold it. */
  @inline
  get presence(): Ints {
    return this.fragmentOf.from(4 * this.slots + 1);
  }
}

/** For each state, the set of itself and its descendants. */
function descendantSets(parents: Ints, states: i32, words: i32): Ints {
  const sets = descendantList.ensure(states * words).fill(0, states * words);
  for (let state = states - 1; state >= 0; state--) {
    sets[state * words + (state >> 5)] |= 1 << state;
    const parent = parents[state];
    if (parent === NO_STATE) continue;
    for (let word = state >> 5; word < words; word++) sets[parent * words + word] |= sets[state * words + word];
  }
  return sets;
}

/** Without branches, since which way a code goes cannot be foreseen. */
function readState(lowest: i32, states: i32): i32 {
  check(lowest < states);
  const hasFlag = (states >= MIN_STATES_FOR_RECENT) as i32;
  const bits = input.peek();
  const isRecent = ((bits >> 63) as i32) & hasFlag;
  const range = states - lowest;
  const width = 31 - clz(range);
  const short = (2 << width) - range;
  const long = ((bits << hasFlag) >> (63 - width)) as i32;
  const isShort = long >> 1 < short;
  const rank = select<u64>((bits >> 57) & 0x30, 16 * (RECENT_STATES - 1), isRecent);
  const state = select((recent >> rank) as u16 as i32, lowest + select(long >> 1, long - short, isShort), isRecent);
  check(state >= lowest);
  input.at += select(3, hasFlag + width + 1 - (isShort as i32), isRecent);
  const moved = ((0x10000 as u64) << rank) - 1;
  recent = (recent & ~moved) | ((recent << 16) & moved) | state;
  return state;
}

function readLife(present: Ints, descendants: Ints, states: i32, words: i32): void {
  let state = readState(0, states);
  for (let word = 0; word < words; word += 4)
    v128.store(present.address(word), v128.load(descendants.address(state * words + word)));
  for (let removals = input.gamma(); removals > 0; removals--) {
    state = readState(state + 1, states);
    for (let word = state >> 5; word < words; word++) present[word] &= ~descendants[state * words + word];
  }
}

export function readWeave(record: usize, size: i32, parents: Ints, states: i32): Weave {
  input.bytes = record;
  input.at = 0;
  const slots = input.gamma();
  const words = (states + 31) >> 5;
  check(slots >> 3 <= size && slots < MAX_INTS / (4 + words));
  const weave = changetype<Weave>(allocateInts(HEADER_INTS + slots * (4 + words) + 1));
  weave.slots = slots;
  weave.words = words;
  const fragmentOf = weave.fragmentOf;
  const starts = weave.starts;
  const descendants = descendantSets(parents, states, words);
  recent = 0x0003000200010000;

  let fragments = 0;
  starts[0] = 0;
  for (let slot = 0, fragment = -1, tokens = 0; slot < slots; slot++) {
    // The fragment and the first bit of the life, from one look.
    const bits = input.peek();
    const isNew = (bits >> 63 === 0) as i32;
    const isNext = bits >> 62 === 3;
    const code = bits << (2 - isNew);
    const width = select(0, 2 * (clz(code) as i32) + 5 - isNew, isNext);
    const number = (((code >> 1) >> (63 - width)) as i32) - (16 >> isNew);
    input.at += 3 - isNew + width;
    fragment = select(fragments, select(fragment + 1, fragments - 1 - number, isNext), isNew);
    fragments += isNew;
    tokens += number & -isNew;
    check(width <= 54 && (fragment as u32) < (fragments as u32) && tokens < MAX_INTS * 2);
    starts[fragments] = tokens;
    fragmentOf[slot] = fragment;
    const present = weave.presence.from(slot * words);
    if ((code << width) >> 63 === 0) readLife(present, descendants, states, words);
    else {
      check(slot > 0);
      for (let word = 0; word < words; word++) present[word] = present[word - words];
    }
  }
  weave.fragments = fragments;
  const firstUse = weave.firstUse.fill(-1, fragments);
  const nextUse = weave.nextUse;
  for (let slot = slots - 1; slot >= 0; slot--) {
    nextUse[slot] = firstUse[fragmentOf[slot]];
    firstUse[fragmentOf[slot]] = slot;
  }
  return weave;
}
