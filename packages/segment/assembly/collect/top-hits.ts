import { ByteList } from '../../../common/assembly/lists';
import { Arena } from '../arena';

/** A page's best version. */
@unmanaged
export class Hit {
  run: i32 = 0;
  version: i32 = 0;
  bm25: f64 = 0;
  /** Time of the page's first matching version in scope. */
  firstMatch: f64 = 0;
  /** What hits are ordered by, highest first. */
  rank: f64 = 0;

  /** Runs are in order of page id, so the lower run breaks a tie. */
  @inline
  precedes(other: Hit): bool {
    return this.rank > other.rank || (this.rank === other.rank && this.run < other.run);
  }

  @inline
  copy(other: Hit): void {
    this.run = other.run;
    this.version = other.version;
    this.bm25 = other.bm25;
    this.firstMatch = other.firstMatch;
    this.rank = other.rank;
  }
}

const HIT_BYTES = offsetof<Hit>() as i32;

/** The next float above one that is not negative. Such floats are in the same order as their bits. */
function justAbove(value: f64): f64 {
  return isFinite(value) ? reinterpret<f64>(reinterpret<u64>(value) + 1) : value;
}

/** The best hits so far, as a heap with the worst on top. Hits below `leastRank` cannot beat earlier segments'. */
@unmanaged
export class TopHits {
  count: i32 = 0;
  private list: ByteList;
  private spare: Hit;

  constructor(
    arena: Arena,
    private capacity: i32,
    private leastRank: f64,
  ) {
    this.list = arena.byteList();
    this.spare = arena.own(new Hit());
  }

  /** No hit below this rank can get in. */
  get minRank(): f64 {
    if (this.count < this.capacity) return this.leastRank;
    return this.capacity > 0 ? max(this.leastRank, this.at(0).rank) : Infinity;
  }

  /** The same where ranks are scores. A later page loses a tie in this segment, but may win one against another. */
  get minScore(): f64 {
    if (this.count < this.capacity) return max(this.leastRank, 0);
    return this.capacity > 0 ? max(this.leastRank, justAbove(this.at(0).rank)) : Infinity;
  }

  offer(hit: Hit, rank: f64): void {
    hit.rank = rank;
    if (this.count === this.capacity) {
      if (this.count > 0 && hit.precedes(this.at(0))) this.sink(hit);
      return;
    }
    let at = this.count++;
    this.list.refill(this.count * HIT_BYTES);
    for (; at > 0 && this.at((at - 1) >> 1).precedes(hit); at = (at - 1) >> 1) this.at(at).copy(this.at((at - 1) >> 1));
    this.at(at).copy(hit);
  }

  /** Empties the heap, and returns the best of its hits, which the others follow in order. */
  drain(): Hit {
    while (this.count > 1) {
      this.spare.copy(this.at(--this.count));
      this.at(this.count).copy(this.at(0));
      this.sink(this.spare);
    }
    this.count = 0;
    return changetype<Hit>(this.list.data);
  }

  @inline
  private at(index: i32): Hit {
    assert(index * HIT_BYTES < this.list.length);
    return changetype<Hit>(this.list.data + index * HIT_BYTES);
  }

  /** Puts a hit in place of the worst. */
  private sink(hit: Hit): void {
    let at = 0;
    for (let child = 1; child < this.count; at = child, child = 2 * at + 1) {
      if (child + 1 < this.count && this.at(child).precedes(this.at(child + 1))) child++;
      if (this.at(child).precedes(hit)) break;
      this.at(at).copy(this.at(child));
    }
    this.at(at).copy(hit);
  }
}
