import { Pattern } from './pattern';
import { Run } from './run';

const NEVER = i32.MAX_VALUE;

/** At how many positions a phrase starts in one state. Its time does not depend on the slop, as a walk's does. */
export function countInState(pattern: Pattern, run: Run, state: i32): i32 {
  run.spend(1 + (run.lengths[state] >> 4));
  const found = pattern.mark(run).listMarks(run.weave, state, pattern.found);
  const numbers = pattern.numbers.items;
  const last = pattern.numbers.length - 1;
  // Going from the back, by place in the pattern: the earliest that the rest of it can end, if it starts further on.
  const ends = pattern.notes.ensure(last + 1);
  for (let place = 0; place <= last; place++) ends[place] = NEVER;
  let count = 0;
  for (let i = found.length - 2; i >= 0; i -= 2) {
    const position = found.get(i);
    const number = found.get(i + 1);
    for (let place = 0; place <= last; place++)
      if (numbers[place] === number) ends[place] = place === last ? position : ends[place + 1];
    if (numbers[0] === number && ends[0] !== NEVER && ends[0] - position - last <= pattern.slop) count++;
  }
  return count;
}
