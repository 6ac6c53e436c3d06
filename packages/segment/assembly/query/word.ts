import { Floats, IntList, Ints } from '../../../common/assembly/lists';
import { END } from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Postings } from '../postings/postings';
import { Run } from './run';
import { Term } from './term';

/** One token of a query, and the cursor on its list. */
@unmanaged
export class Word extends Term {
  private positionList: IntList;
  private positionsOf: i32 = -1;

  constructor(
    arena: Arena,
    /** Above 0, and different among the words of one query. */
    public number: i32,
    weight: f64,
    public postings: Postings,
    /** By impact: the most that a term of weight 1 can add. */
    private bounds: Floats,
  ) {
    super(arena, weight);
    this.positionList = arena.intList();
    this.cost = postings.count;
    this.scoreAs<Word>();
  }

  @inline
  advance(target: i32): i32 {
    return this.postings.seek(target);
  }

  @inline
  upperBound(): f64 {
    return this.weight * this.bounds[this.postings.impact];
  }

  /** The most that a posting can add, in the chunk that `shallowSeek` found. */
  @inline
  get chunkBound(): f64 {
    return this.postings.run === END ? 0 : this.weight * this.bounds[this.postings.chunkImpact];
  }

  @inline
  readChanges(run: Run, changes: Ints): void {
    if (!ASC_NO_ASSERT) assert(this.postings.run === run.number, 'a word is asked about a run that it is not at');
    this.postings.readChanges(changes);
  }

  /** Its positions in the stream of the current run. */
  positions(): IntList {
    if (this.positionsOf !== this.postings.run) this.postings.readPositions(this.positionList);
    this.positionsOf = this.postings.run;
    return this.positionList;
  }
}
