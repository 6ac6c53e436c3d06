import { IntList } from '../../../common/assembly/lists';
import { Arena } from '../arena';
import { Pattern } from './pattern';
import { Places } from './places';
import { Run } from './run';

const NEVER = i32.MAX_VALUE;

/** Looks for a phrase in one state at a time. Its cost does not depend on the slop, as a walk's does. */
@unmanaged
export class LoosePhrase {
  private places: Places;
  /** By place in the pattern: the earliest that the rest of it can end, if it starts further on in the text. */
  private ends: IntList;

  constructor(
    arena: Arena,
    private pattern: Pattern,
  ) {
    this.places = arena.own(new Places(arena, pattern.words));
    this.ends = arena.intList();
  }

  /** At how many positions it starts. */
  count(run: Run, state: i32): i32 {
    run.spend(1 + (run.lengths[state] >> 4));
    const found = this.places.list(run, state);
    const numbers = this.pattern.numbers.items;
    const last = this.pattern.numbers.length - 1;
    const ends = this.ends.ensure(last + 1);
    for (let place = 0; place <= last; place++) ends[place] = NEVER;
    let count = 0;
    for (let i = found.length - 2; i >= 0; i -= 2) {
      const position = found.get(i);
      const number = found.get(i + 1);
      for (let place = 0; place <= last; place++)
        if (numbers[place] === number) ends[place] = place === last ? position : ends[place + 1];
      if (numbers[0] === number && ends[0] !== NEVER && ends[0] - position - last <= this.pattern.slop) count++;
    }
    return count;
  }
}
