import { IntList } from '../../../common/assembly/lists';

/** Slot 0 is the head of the list, and 0 as a successor is its end. */
export const HEAD = 0;
const NO_LIFE = -1;

/**
 * A slot's life is the state that added it and those that removed it. Lives form a tree: each is an earlier life and
 * one more state, so equal lives have equal numbers.
 */
@unmanaged
export class Lives {
  private earlier: IntList = new IntList();
  private lastStates: IntList = new IntList();
  private latestSequels: IntList = new IntList();

  clear(): void {
    this.earlier.length = this.lastStates.length = this.latestSequels.length = 0;
  }

  addedBy(state: i32): i32 {
    return this.add(NO_LIFE, state);
  }

  /** States come in order, so only a life's latest sequel can be the one that is wanted. */
  removedBy(life: i32, state: i32): i32 {
    const latest = this.latestSequels.items[life];
    if (latest !== NO_LIFE && this.lastStates.items[latest] === state) return latest;
    const sequel = this.add(life, state);
    this.latestSequels.items[life] = sequel;
    return sequel;
  }

  /** Fills `states` with the removing states from the latest back, and last the adding one. */
  listStates(life: i32, states: IntList): void {
    for (states.length = 0; life !== NO_LIFE; life = this.earlier.items[life]) states.push(this.lastStates.items[life]);
  }

  private add(earlier: i32, state: i32): i32 {
    this.earlier.push(earlier);
    this.lastStates.push(state);
    this.latestSequels.push(NO_LIFE);
    return this.earlier.length - 1;
  }
}

/** A weave under construction: a linked list of slots. */
@unmanaged
export class Slots {
  lives: Lives = new Lives();
  /** By slot. */
  fragmentOf: IntList = new IntList();
  lifeOf: IntList = new IntList();
  private successors: IntList = new IntList();

  /** With the head. */
  get count(): i32 {
    return this.fragmentOf.length;
  }

  clear(): void {
    this.lives.clear();
    this.fragmentOf.length = this.lifeOf.length = this.successors.length = 0;
    this.fragmentOf.push(0);
    this.lifeOf.push(NO_LIFE);
    this.successors.push(HEAD);
  }

  @inline
  after(slot: i32): i32 {
    return this.successors.items[slot];
  }

  insertAfter(previous: i32, fragment: i32, life: i32): i32 {
    const slot = this.count;
    this.fragmentOf.push(fragment);
    this.lifeOf.push(life);
    this.successors.push(this.after(previous));
    this.successors.items[previous] = slot;
    return slot;
  }

  remove(slot: i32, state: i32): void {
    assert(slot !== HEAD);
    this.lifeOf.items[slot] = this.lives.removedBy(this.lifeOf.items[slot], state);
  }
}
