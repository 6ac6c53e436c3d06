import { allocateInts, IntList, Ints } from '../../../common/assembly/lists';
import { MAX_RUN_VERSIONS, NO_STATE } from '../../../common/src/format/constants';
import { Aligner, UNPAIRED } from './aligner';
import { Fragments } from './fragments';
import { FrequencyChanges } from './frequency-changes';
import { HEAD, Slots } from './slots';

/** Only finds candidates, so it can afford to be four independent sums, each of every fourth id in base 33. */
function hashList(ids: Ints, length: i32): i32 {
  let sums = i32x4.splat(length);
  let i = 0;
  for (; i + 4 <= length; i += 4) sums = i32x4.add(i32x4.add(i32x4.shl(sums, 5), sums), v128.load(ids.address(i)));
  let hash = i32x4.extract_lane(sums, 0) ^ (i32x4.extract_lane(sums, 1) * 0x1e3779b1);
  hash ^= (i32x4.extract_lane(sums, 2) * 0x05ebca6b) ^ (i32x4.extract_lane(sums, 3) * 0x42b2ae35);
  for (; i < length; i++) hash = hash * 33 + ids[i];
  return hash;
}

/** The distinct texts of one run: how each differs from its parent, in slots and in term frequencies. */
@unmanaged
export class States {
  count: i32 = 0;
  /** By state. Lengths are in tokens. */
  parents: Ints = allocateInts(MAX_RUN_VERSIONS);
  lengths: Ints = allocateInts(MAX_RUN_VERSIONS);
  byteLengths: Ints = allocateInts(MAX_RUN_VERSIONS);
  slots: Slots = new Slots();
  changes: FrequencyChanges;
  /** The slots of state i are `slotLists[listStarts[i], listStarts[i + 1])`. */
  slotLists: IntList = new IntList();
  private listStarts: Ints = allocateInts(MAX_RUN_VERSIONS + 1);
  private hashes: Ints = allocateInts(MAX_RUN_VERSIONS);
  private latest: i32 = NO_STATE;
  /** The state before the text last shrank to almost nothing, which a later edit is likely to start from. */
  private beforeShrinking: i32 = NO_STATE;
  private aligner: Aligner = new Aligner();
  private parentFragments: IntList = new IntList();

  constructor(private fragments: Fragments) {
    this.changes = new FrequencyChanges(fragments);
  }

  clear(): void {
    this.slots.clear();
    this.changes.clear();
    this.count = this.slotLists.length = 0;
    this.listStarts[0] = 0;
    this.latest = this.beforeShrinking = NO_STATE;
  }

  /** The state of the next version, whose fragments are `ids`. */
  add(ids: Ints, size: i32): i32 {
    const hash = hashList(ids, size);
    const shrinks = 4 * size < this.sizeOf(this.latest);
    const isRestored = this.beforeShrinking !== NO_STATE && 2 * size > this.sizeOf(this.beforeShrinking);
    let state = this.find(ids, size, hash);
    if (state === NO_STATE) {
      assert(this.count < MAX_RUN_VERSIONS);
      state = this.count++;
      this.hashes[state] = hash;
      this.derive(state, shrinks ? NO_STATE : isRestored ? this.beforeShrinking : this.latest, ids, size);
    }
    if (shrinks) this.beforeShrinking = this.latest;
    else if (isRestored) this.beforeShrinking = NO_STATE;
    this.latest = state;
    return state;
  }

  private sizeOf(state: i32): i32 {
    return state === NO_STATE ? 0 : this.listStarts[state + 1] - this.listStarts[state];
  }

  private slotsOf(state: i32): Ints {
    return this.slotLists.items.from(state === NO_STATE ? 0 : this.listStarts[state]);
  }

  private find(ids: Ints, size: i32, hash: i32): i32 {
    for (let state = this.count - 1; state >= 0; state--) {
      if (this.hashes[state] !== hash || this.sizeOf(state) !== size) continue;
      if (this.sharedFragments(this.slotsOf(state), ids, 1, size) === size) return state;
    }
    return NO_STATE;
  }

  /** How many fragments a list of slots shares with `ids`, going from their first in steps of 1 or -1. */
  private sharedFragments(slots: Ints, ids: Ints, step: i32, most: i32): i32 {
    const fragmentOf = this.slots.fragmentOf.items;
    let shared = 0;
    for (let at = 0; shared < most && fragmentOf[slots[at]] === ids[at]; at += step) shared++;
    return shared;
  }

  /** Makes a state from its parent: it inherits the slots at both ends, and what lies between them is woven in. */
  private derive(state: i32, parent: i32, ids: Ints, size: i32): void {
    this.slotLists.ensure(this.slotLists.length + size);
    this.slotLists.length += size;
    this.listStarts[state + 1] = this.slotLists.length;
    this.parents[state] = parent;
    this.lengths[state] = parent === NO_STATE ? 0 : this.lengths[parent];
    this.byteLengths[state] = parent === NO_STATE ? 0 : this.byteLengths[parent];

    const inherited = this.slotsOf(parent);
    const own = this.slotsOf(state);
    const parentSize = this.sizeOf(parent);
    const most = min(size, parentSize);
    const prefix = this.sharedFragments(inherited, ids, 1, most);
    const suffix = this.sharedFragments(inherited.from(parentSize - 1), ids.from(size - 1), -1, most - prefix);
    own.copy(inherited, prefix);
    own.from(size - suffix).copy(inherited.from(parentSize - suffix), suffix);
    if (state === 1) this.countFirstState();
    if (state > 0) this.changes.startState();
    this.weaveIn(state, inherited, parentSize - suffix, ids, size - suffix, prefix);
    if (state > 0) this.changes.endState(state);
  }

  /** Only once there is a second, since a run of one state needs no changes. */
  private countFirstState(): void {
    const slots = this.slotsOf(0);
    this.changes.startState();
    for (let i = 0; i < this.sizeOf(0); i++) this.changes.addFragment(this.slots.fragmentOf.items[slots[i]], 1);
    this.changes.endState(0);
  }

  /** Turns the parent's `inherited[from, oldEnd)` into slots for `ids[from, end)`, by removing some and adding others. */
  private weaveIn(state: i32, inherited: Ints, oldEnd: i32, ids: Ints, end: i32, from: i32): void {
    const slots = this.slots;
    const own = this.slotsOf(state);
    const old = this.parentFragments.ensure(oldEnd);
    const fragmentOf = slots.fragmentOf.items;
    for (let i = from; i < oldEnd; i++) old[i] = fragmentOf[inherited[i]];
    const matches = this.aligner.align(old, oldEnd, ids, end, from, this.fragments.texts.size);
    const life = slots.lives.addedBy(state);
    for (let i = from, place = from; i <= end; i++) {
      const match = i < end ? matches[i] : oldEnd;
      if (match === UNPAIRED) {
        own[i] = slots.insertAfter(i > 0 ? own[i - 1] : HEAD, ids[i], life);
        this.countFragment(state, ids[i], 1);
        continue;
      }
      for (; place < match; place++) {
        slots.remove(inherited[place], state);
        this.countFragment(state, old[place], -1);
      }
      if (i < end) own[i] = inherited[place];
      place++;
    }
  }

  private countFragment(state: i32, fragment: i32, sign: i32): void {
    const tokenStarts = this.fragments.tokenStarts.items;
    if (state > 0) this.changes.addFragment(fragment, sign);
    this.lengths[state] += sign * (tokenStarts[fragment + 1] - tokenStarts[fragment]);
    this.byteLengths[state] += sign * this.fragments.texts.sizeOf(fragment);
  }
}
