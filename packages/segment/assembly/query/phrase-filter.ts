// A prefilter for exact phrases. It rules out a run from the edges of its fragments, without decoding its weave.
import { IntList, Ints } from '../../../common/assembly/lists';
import { Stream } from '../segment/stream';
import { ANY_TOKEN, Pattern } from './pattern';

function isEdge(edges: Ints, position: i32): bool {
  return position >= 0 && (edges[position >> 5] & (1 << position)) !== 0;
}

function hasEdgeIn(edges: Ints, first: i32, last: i32): bool {
  while (first <= last && !isEdge(edges, first)) first++;
  return first <= last;
}

/** Whether the phrase could be put together if any fragment might follow any other. `stream` must hold its marks. */
export function fitsFragments(pattern: Pattern, stream: Stream, edges: Ints, room: IntList): bool {
  const numbers = pattern.numbers.items;
  const length = pattern.numbers.length;
  const marks = stream.marks;
  // By place in the pattern: whether the words before it can end at the edge of a fragment.
  const reached = room.ensure(length).zero(length);
  for (let next = 0; next < length; next++) {
    if (next > 0 && reached[next] === 0) continue;
    let first = next;
    while (numbers[first] === ANY_TOKEN) first++;
    const positions = pattern.wordAt(first).positions();
    for (let i = 0; i < positions.length; i++) {
      let position = positions.items[i];
      if (next > 0 && !hasEdgeIn(edges, position - (first - next), position)) continue;
      for (let place = first + 1; ; place++) {
        if (place === length) return true;
        if (isEdge(edges, ++position)) reached[place] = 1;
        else if (marks[position] - stream.stamp === numbers[place] || numbers[place] === ANY_TOKEN) continue;
        break;
      }
    }
  }
  return false;
}
