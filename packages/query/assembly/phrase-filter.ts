// Rules a phrase out of a run from the edges of its fragments alone. Those take a twentieth of the memory of its weave,
// so they stay cached for far more runs.
import { IntList, Ints } from '../../common/assembly/lists';
import { termAt } from './query';
import { stamp } from './stream';

/** By word of the phrase: whether the words before it can end at the edge of a fragment. */
const reachedList = new IntList();

function isEdge(edges: Ints, position: i32): bool {
  return position >= 0 && (edges[position >> 5] & (1 << position)) !== 0;
}

function hasEdgeIn(edges: Ints, first: i32, last: i32): bool {
  while (first <= last && !isEdge(edges, first)) first++;
  return first <= last;
}

/** Whether the phrase could be put together if any fragment might follow any other. `marks` must hold its terms. */
export function fitsFragments(pattern: IntList, marks: Ints, edges: Ints): bool {
  const numbers = pattern.items;
  const reached = reachedList.ensure(pattern.length).fill(0, pattern.length);
  for (let next = 0; next < pattern.length; next++) {
    if (next > 0 && reached[next] === 0) continue;
    let first = next;
    while (numbers[first] === 0) first++;
    const positions = termAt(numbers[first] - 1).positions();
    for (let i = 0; i < positions.length; i++) {
      let position = positions.items[i];
      if (next > 0 && !hasEdgeIn(edges, position - (first - next), position)) continue;
      for (let word = first + 1; ; word++) {
        if (word === pattern.length) return true;
        if (isEdge(edges, ++position)) reached[word] = 1;
        else if (marks[position] - stamp === numbers[word] || numbers[word] === 0) continue;
        break;
      }
    }
  }
  return false;
}
