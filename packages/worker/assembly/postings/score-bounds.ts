import { scaledRatio } from '../../../common/assembly/impact';
import { allocateInts, ByteList, Ints } from '../../../common/assembly/lists';
import { MAX_RUN_VERSIONS, NO_STATE } from '../../../common/src/format/constants';
import { States } from '../run/states';

const LEVELS = 32 - clz(MAX_RUN_VERSIONS);
const EDGE_WORDS = (MAX_RUN_VERSIONS >> 5) + 1;

/**
 * Finds what bounds a term's score in a run: its highest frequency, and its lowest length / frequency. A change of
 * frequency holds for a state and all its descendants. In preorder those are one range, so the work follows the term's
 * changes and not the run's states.
 */
@unmanaged
export class ScoreBounds {
  /** By state: the range of places that it and its descendants have in preorder. */
  private starts: Ints = allocateInts(MAX_RUN_VERSIONS);
  private ends: Ints = allocateInts(MAX_RUN_VERSIONS);
  /** A sparse table: at each level, the least length among the 2^level states from each place. */
  private shortest: Ints = allocateInts(LEVELS * MAX_RUN_VERSIONS);
  /** By place: how the frequency changes there, and a bit if it may. All zeros between terms. */
  private steps: Ints = allocateInts(MAX_RUN_VERSIONS + 1).fill(0, MAX_RUN_VERSIONS + 1);
  private edges: Ints = allocateInts(EDGE_WORDS).fill(0, EDGE_WORDS);

  constructor(private states: States) {}

  startRun(): void {
    const count = this.states.count;
    this.numberInPreorder(this.states.parents, count);
    for (let state = 0; state < count; state++) this.shortest[this.starts[state]] = this.states.lengths[state];
    for (let half = 1, below = this.shortest; 2 * half <= count; half *= 2, below = below.from(MAX_RUN_VERSIONS)) {
      for (let place = 0; place + 2 * half <= count; place++)
        below[MAX_RUN_VERSIONS + place] = min(below[place], below[place + half]);
    }
  }

  /** `changes[from, to)` holds the term's pairs of state and change of frequency. */
  @inline
  write(out: ByteList, changes: Ints, from: i32, to: i32): void {
    const state = changes[from];
    if (to - from > 2) this.writeChanging(out, changes, from, to);
    else writeBound(out, changes[from + 1], this.shortestIn(this.starts[state], this.ends[state]), changes[from + 1]);
  }

  /** A parent comes before its children. */
  private numberInPreorder(parents: Ints, count: i32): void {
    const sizes = this.ends;
    for (let state = 0; state < count; state++) sizes[state] = 1;
    for (let state = count - 1; state > 0; state--)
      if (parents[state] !== NO_STATE) sizes[parents[state]] += sizes[state];
    // A state's end is at first the next free place for a child, and so comes right once all its children have one.
    for (let state = 0, nextRoot = 0; state < count; state++) {
      const parent = parents[state];
      const start = parent === NO_STATE ? nextRoot : this.ends[parent];
      if (parent === NO_STATE) nextRoot += sizes[state];
      else this.ends[parent] += sizes[state];
      this.starts[state] = start;
      this.ends[state] = start + 1;
    }
  }

  @inline
  private shortestIn(start: i32, end: i32): i32 {
    const level = 31 - clz(end - start);
    const row = this.shortest.from(level * MAX_RUN_VERSIONS);
    return min(row[start], row[end - (1 << level)]);
  }

  @inline
  private addStep(place: i32, step: i32): void {
    this.steps[place] += step;
    this.edges[place >> 5] |= 1 << place;
  }

  private writeChanging(out: ByteList, changes: Ints, from: i32, to: i32): void {
    for (let i = from; i < to; i += 2) {
      this.addStep(this.starts[changes[i]], changes[i + 1]);
      this.addStep(this.ends[changes[i]], -changes[i + 1]);
    }
    let highest = 0;
    let bestFrequency: i64 = 0;
    let bestLength: i64 = 1;
    for (let word = 0, start = 0, frequency = 0; word <= this.states.count >> 5; word++) {
      for (let edges = this.edges[word]; edges !== 0; edges &= edges - 1) {
        const place = 32 * word + ctz(edges);
        const length = frequency > 0 ? this.shortestIn(start, place) : 1;
        highest = max(highest, frequency);
        if (frequency * bestLength > bestFrequency * length) {
          bestFrequency = frequency;
          bestLength = length;
        }
        frequency += this.steps[place];
        this.steps[place] = 0;
        start = place;
      }
      this.edges[word] = 0;
    }
    writeBound(out, highest, bestLength, bestFrequency);
  }
}

export function writeBound(out: ByteList, highest: i32, length: i64, frequency: i64): void {
  assert(frequency > 0 && frequency <= length);
  out.varint(highest);
  out.varint(scaledRatio(length, frequency));
}
