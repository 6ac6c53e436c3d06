// Finds a phrase in all the states of a run at once. Each occurrence of its rarest term is checked inside its fragment
// once. Where the phrase runs over the fragment's edge, the weave says which neighbour each set of states has there.
import { IntList, Ints } from '../../common/assembly/lists';
import { Weave } from '../../common/assembly/weave-reader';
import { fitsFragments } from './phrase-filter';
import { Phrase } from './query';
import { edgesAlone, rememberEdges, shapeOf, weaveOf } from './runs';
import { clearStream, markTerm, stamp } from './stream';

/** Sets of states, end to end: the result, what is left after the first direction, and one for each level of `extend`. */
const setList = new IntList();
let weave = changetype<Weave>(0);
let pattern = changetype<IntList>(0);
let marks = changetype<Ints>(0);

/** How many of up to `most` tokens from a stream position agree with the pattern from `index`. */
function agree(position: i32, index: i32, direction: i32, most: i32): i32 {
  const numbers = pattern.items;
  let same = 0;
  for (; same < most; same++, position += direction, index += direction) {
    if (marks[position] - stamp !== numbers[index] && numbers[index] !== 0) break;
  }
  return same;
}

/** Shares out the states of `pending` among the slots that follow `slot` in each, and adds those that complete the phrase to the result. */
function extend(slot: i32, direction: i32, next: i32, pending: Ints): bool {
  const words = weave.words;
  const starts = weave.starts;
  const result = setList.items;
  const here = pending.from(words);
  const left = direction > 0 ? pattern.length - next : next + 1;
  let isFound = false;
  for (let other = slot + direction; other >= 0 && other < weave.slots; other += direction) {
    const present = weave.presence.from(other * words);
    let any = 0;
    for (let word = 0; word < words; word++) any |= pending[word] & present[word];
    if (any === 0) continue;
    const start = starts[weave.fragmentOf[other]];
    const size = starts[weave.fragmentOf[other] + 1] - start;
    if (size === 0) continue;

    const same = agree(direction > 0 ? start : start + size - 1, next, direction, min(size, left));
    let rest = 0;
    for (let word = 0; word < words; word++) {
      here[word] = pending[word] & present[word];
      pending[word] &= ~present[word];
      rest |= pending[word];
      if (same === left) result[word] |= here[word];
    }
    if (same === left || (same === size && extend(other, direction, next + size * direction, here))) isFound = true;
    if (rest === 0) break;
  }
  return isFound;
}

/** Keeps in the result only the states in which the phrase goes on from `slot`, and returns whether any are left. */
function narrow(slot: i32, direction: i32, next: i32): bool {
  const sets = setList.items;
  for (let word = 0; word < weave.words; word++) {
    sets[weave.words + word] = sets[word];
    sets[word] = 0;
  }
  return extend(slot, direction, next, sets.from(weave.words));
}

/**
 * Calls `found` for each place where the phrase occurs, with the set of `wanted` states that have it there, until it
 * returns true. Returns whether it did.
 */
export function findPhrase(run: i32, phrase: Phrase, wanted: Ints, found: (states: Ints) => bool): bool {
  pattern = phrase.pattern;
  marks = clearStream(shapeOf(run)[2]);
  let rarest = phrase.terms.at(0);
  for (let i = 0; i < phrase.terms.length; i++) {
    const term = phrase.terms.at(i);
    markTerm(term);
    if (term.positions().length < rarest.positions().length) rarest = term;
  }
  const edges = edgesAlone(run);
  if (edges !== null && !fitsFragments(pattern, marks, edges)) return false;
  weave = weaveOf(run);
  rememberEdges(run, weave);
  const words = weave.words;
  const starts = weave.starts;
  const sets = setList.ensure((pattern.length + 3) * words);
  let anchor = 0;
  while (pattern.items[anchor] !== rarest.number) anchor++;

  const positions = rarest.positions();
  for (let i = 0, fragment = 0; i < positions.length; i++) {
    const position = positions.items[i];
    if (starts[fragment + 1] <= position) fragment = starts.lowerBound(fragment + 2, weave.fragments, position + 1) - 1;
    const shift = position - anchor;
    const from = max(0, starts[fragment] - shift);
    const to = min(pattern.length, starts[fragment + 1] - shift);
    if (agree(shift + from, from, 1, to - from) < to - from) continue;

    for (let slot = weave.firstUse[fragment]; slot >= 0; slot = weave.nextUse[slot]) {
      let any = 0;
      for (let word = 0; word < words; word++) {
        sets[word] = weave.presence[slot * words + word] & wanted[word];
        any |= sets[word];
      }
      if (any === 0 || (from > 0 && !narrow(slot, -1, from - 1))) continue;
      if ((to === pattern.length || narrow(slot, 1, to)) && found(sets)) return true;
    }
  }
  return false;
}
