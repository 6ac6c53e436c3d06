// Pairs the fragments of two lists in order, as patience diff does: the longest rising row of fragments that the old
// list has once, then their equal neighbours. Any pairing in order is correct; a longer one makes a smaller index.
import { IntList, Ints } from '../../../common/assembly/lists';

export const UNPAIRED = -1;
const REPEATED = -1;
const NO_ANCHOR = -1;

@unmanaged
export class Aligner {
  private matches: IntList = new IntList();
  /** By fragment: its place in the old list plus one, or REPEATED. All zeros between calls. */
  private places: IntList = new IntList();
  /** For each length of a rising row: the lowest place that ends one, and the new index paired with it. */
  private tailPlaces: IntList = new IntList();
  private tailIndexes: IntList = new IntList();
  /** By new index: the one before it in its rising row. */
  private predecessors: IntList = new IntList();

  /** For each index of `next` in `[from, nextEnd)`: its place in `old[from, oldEnd)`, or UNPAIRED. */
  align(old: Ints, oldEnd: i32, next: Ints, nextEnd: i32, from: i32, fragments: i32): Ints {
    const places = this.places.extend(fragments);
    const matches = this.matches.ensure(nextEnd);
    matches.from(from).fill(UNPAIRED, nextEnd - from);
    for (let place = from; place < oldEnd; place++)
      places[old[place]] = select(REPEATED, place + 1, places[old[place]] !== 0);

    // From the last anchor back, fill each gap from both of its ends.
    let index = nextEnd;
    let place = oldEnd;
    for (let anchor = this.findAnchors(next, from, nextEnd); anchor !== NO_ANCHOR;) {
      const anchorPlace = places[next[anchor]] - 1;
      this.pairEnds(old, anchorPlace + 1, place, next, anchor + 1, index);
      matches[anchor] = anchorPlace;
      index = anchor;
      place = anchorPlace;
      anchor = this.predecessors.items[anchor];
    }
    this.pairEnds(old, from, place, next, from, index);
    for (let place = from; place < oldEnd; place++) places[old[place]] = 0;
    return matches;
  }

  /** Finds the longest rising row of places, and returns the new index that ends it. */
  private findAnchors(next: Ints, from: i32, to: i32): i32 {
    const places = this.places.items;
    const tailPlaces = this.tailPlaces.ensure(to);
    const tailIndexes = this.tailIndexes.ensure(to);
    const predecessors = this.predecessors.ensure(to);
    let longest = 0;
    for (let i = from; i < to; i++) {
      const place = places[next[i]] - 1;
      if (place < 0) continue;
      const extendsLongest = longest === 0 || place > tailPlaces[longest - 1];
      const length = extendsLongest ? longest : tailPlaces.lowerBound(0, longest, place);
      // Of two copies in the new list, the first keeps the place, so that its neighbours can follow it.
      if (length < longest && tailPlaces[length] === place) continue;
      longest = max(longest, length + 1);
      tailPlaces[length] = place;
      tailIndexes[length] = i;
      predecessors[i] = length > 0 ? tailIndexes[length - 1] : NO_ANCHOR;
    }
    return longest > 0 ? tailIndexes[longest - 1] : NO_ANCHOR;
  }

  /** Pairs the equal fragments at the start and at the end of `old[oldFrom, oldTo)` and `next[from, to)`. */
  @inline
  private pairEnds(old: Ints, oldFrom: i32, oldTo: i32, next: Ints, from: i32, to: i32): void {
    const matches = this.matches.items;
    for (; from < to && oldFrom < oldTo && next[from] === old[oldFrom]; from++, oldFrom++) matches[from] = oldFrom;
    for (; from < to && oldFrom < oldTo && next[to - 1] === old[oldTo - 1]; to--, oldTo--) matches[to - 1] = oldTo - 1;
  }
}
