// Finds a phrase in all the states of a run at once. Each occurrence of one word, the anchor, is checked inside its
// fragment once. Where the phrase runs over the fragment's edge, the weave says which neighbour each set of states has
// there. Matching goes outwards from the anchor and takes the nearest occurrence of each word, which uses least slop.
import { IntList, Ints } from '../../../common/assembly/lists';
import { Weave } from '../../../common/assembly/weave-reader';
import { Arena } from '../arena';
import { Stream } from '../segment/stream';
import { ANY_TOKEN, Pattern } from './pattern';
import { fitsFragments } from './phrase-filter';
import { Run } from './run';
import { StateSet } from './state-set';

/** A walk takes time and stack in proportion to the slop. */
export const MAX_WALKED_SLOP = 32;

const BACK = -1;
const FORWARD = 1;

/** Nothing may call the host between `first` and the last `next`, since that can evict the weave. */
@unmanaged
export class PhraseWalker {
  private weave!: Weave;
  private stream!: Stream;
  private anchor: i32 = 0;
  private anchors!: IntList;
  /** How far the search has come: the next of `anchors`, the last one's fragment, and the next slot that has that. */
  private index: i32 = 0;
  private fragment: i32 = 0;
  private slot: i32 = 0;
  /** What remains to match outside that fragment: the next place of the pattern each way, and the unused slop. */
  private before: i32 = 0;
  private after: i32 = 0;
  private slopInside: i32 = 0;
  /** What `follow` left of the slop; below 0 if it failed. */
  private slopLeft: i32 = 0;
  /** Sets of states, end to end: the result; those that reached the phrase's start, by slop left; one for each level of `cross`. */
  private sets: IntList;

  constructor(
    arena: Arena,
    private pattern: Pattern,
  ) {
    this.sets = arena.intList();
  }

  /** Starts on a run that all the words have just yielded, and goes on as `next` does. */
  first(run: Run, wanted: StateSet, anchorsAtStart: bool): Ints | null {
    const pattern = this.pattern;
    const weaves = run.segment.weaves;
    this.stream = pattern.mark(run);
    const edges = pattern.slop === 0 ? weaves.edgesWithoutWeave(run.number) : null;
    if (edges !== null && !fitsFragments(pattern, this.stream, edges, this.sets)) return null;
    this.weave = run.weave;
    weaves.rememberEdges(run.number, this.weave);

    let word = pattern.wordAt(0);
    for (let i = 0; i < pattern.words.length && !anchorsAtStart; i++)
      if (pattern.words.at(i).positions().length < word.positions().length) word = pattern.words.at(i);
    this.anchor = pattern.placeOf(word, 0);
    this.anchors = word.positions();
    this.sets.ensure((pattern.numbers.length + 2 * pattern.slop + 4) * this.weave.words);
    this.index = this.fragment = 0;
    this.slot = -1;
    return this.next(wanted);
  }

  /** The `wanted` states that have the phrase at its next place; null if there is none. */
  next(wanted: StateSet): Ints | null {
    while (this.slot >= 0 || this.nextAnchor()) {
      const slot = this.slot;
      this.slot = this.weave.nextUse[slot];
      if (this.completes(slot, wanted.bits)) return this.sets.items;
    }
    return null;
  }

  /** Moves to the next anchor that its own fragment does not rule out. */
  private nextAnchor(): bool {
    const weave = this.weave;
    const starts = weave.starts;
    const anchors = this.anchors.items;
    let fragment = this.fragment;
    for (let index = this.index, count = this.anchors.length; index < count; index++) {
      const position = anchors[index];
      if (starts[fragment + 1] <= position)
        fragment = starts.lowerBound(fragment + 2, weave.fragments, position + 1) - 1;
      const before = this.follow(position - 1, position - starts[fragment], this.anchor - 1, BACK, this.pattern.slop);
      if (this.slopLeft < 0) continue;
      const tokensAfter = starts[fragment + 1] - position - 1;
      this.after = this.follow(position + 1, tokensAfter, this.anchor + 1, FORWARD, this.slopLeft);
      if (this.slopLeft < 0) continue;
      this.before = before;
      this.slopInside = this.slopLeft;
      this.index = index + 1;
      this.fragment = fragment;
      this.slot = weave.firstUse[fragment];
      return true;
    }
    return false;
  }

  /** Reads up to so many tokens from a stream position against the pattern from `place`, and returns the place it reaches. */
  @inline
  private follow(position: i32, tokens: i32, place: i32, direction: i32, slop: i32): i32 {
    const marks = this.stream.marks;
    const numbers = this.pattern.numbers.items;
    const stamp = this.stream.stamp;
    const stop = direction === FORWARD ? this.pattern.numbers.length : -1;
    for (; tokens > 0 && place !== stop; tokens--, position += direction) {
      if (marks[position] - stamp === numbers[place] || numbers[place] === ANY_TOKEN) place += direction;
      else if (--slop < 0) break;
    }
    this.slopLeft = slop;
    return place;
  }

  /** Puts in the result the wanted states that have this slot, and the rest of the phrase around it. */
  private completes(slot: i32, wanted: Ints): bool {
    const words = this.weave.words;
    const slop = this.slopInside;
    const result = this.sets.items;
    const started = result.from(words);
    const pending = started.from((slop + 1) * words);
    let any = 0;
    for (let word = 0; word < words; word++) {
      pending[word] = this.weave.presence[slot * words + word] & wanted[word];
      any |= pending[word];
    }
    if (any === 0) return false;
    for (let word = 0; word < (slop + 2) * words; word++) result[word] = 0;
    if (!this.cross(slot, BACK, this.before, slop, pending)) return false;
    let isFound = false;
    for (let left = 0; left <= slop; left++) {
      any = 0;
      for (let word = 0; word < words; word++) {
        pending[word] = started[left * words + word];
        any |= pending[word];
      }
      if (any !== 0 && this.cross(slot, FORWARD, this.after, left, pending)) isFound = true;
    }
    return isFound;
  }

  /** Continues the match in the slot that follows `slot` in each pending state. Returns whether any match completed. */
  private cross(slot: i32, direction: i32, place: i32, slop: i32, pending: Ints): bool {
    const weave = this.weave;
    const words = weave.words;
    if (place < 0 || place === this.pattern.numbers.length) {
      const arrived = this.sets.items.from(direction === FORWARD ? 0 : (1 + slop) * words);
      for (let word = 0; word < words; word++) arrived[word] |= pending[word];
      return true;
    }
    const here = pending.from(words);
    let isFound = false;
    for (let other = slot + direction; other >= 0 && other < weave.slots; other += direction) {
      const present = weave.presence.from(other * words);
      let any = 0;
      for (let word = 0; word < words; word++) any |= pending[word] & present[word];
      if (any === 0) continue;
      const start = weave.starts[weave.fragmentOf[other]];
      const end = weave.starts[weave.fragmentOf[other] + 1];
      if (start === end) continue;

      let rest = 0;
      for (let word = 0; word < words; word++) {
        here[word] = pending[word] & present[word];
        pending[word] &= ~present[word];
        rest |= pending[word];
      }
      const reached = this.follow(direction === FORWARD ? start : end - 1, end - start, place, direction, slop);
      if (this.slopLeft >= 0 && this.cross(other, direction, reached, this.slopLeft, here)) isFound = true;
      if (rest === 0) break;
    }
    return isFound;
  }
}
