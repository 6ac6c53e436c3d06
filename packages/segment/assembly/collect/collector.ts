// Goes through the runs in order, document-at-a-time, keeping the best version of each page and the best pages.
import { NO_STATE, END } from '../../../common/src/format/constants';
import { Arena } from '../arena';
import { Effort } from '../query/cursor';
import { Query } from '../query/query';
import { Run } from '../query/run';
import { Scope } from './scope';
import { Hit, TopHits } from './top-hits';

/** Up to so many states, bounding each by its length is cheaper than decoding their frequencies. */
const FEW_STATES = 3;

/** The most that is known of the page at hand. */
enum Page {
  Unmatched,
  MatchedIfReverted,
  /** It counts, but so far cannot be among the hits. */
  Matched,
  HasHit,
}

/** The least number above one that is not negative: floats of one sign are in the order of their bits. */
function justAbove(value: f64): f64 {
  return isFinite(value) ? reinterpret<f64>(reinterpret<u64>(value) + 1) : value;
}

/** The host sets the public fields that it needs before the first `collect`, and reads the counts after it. */
@unmanaged
export class Collector {
  /** Pages are ranked by this times the time of their first match; by BM25 if it is 0. */
  timeFactor: f64 = 0;
  /** A hit below this rank is not wanted, since other segments have enough better ones. */
  leastRank: f64 = -Infinity;
  /** Whether to count the pages that cannot be among the hits, too. */
  countsAll: bool = false;
  /** Whether `collect` returns as soon as `hits` is full, so that no hit is ever dropped. */
  pausesWhenFull: bool = false;
  /** If set, the same query again, which leaves out the pages that still match. It needs cursors of its own. */
  stillMatching: Query | null = null;

  /** Pages that were seen to match, and to match only in reverted versions. */
  total: i32 = 0;
  onlyReverted: i32 = 0;
  hasPruned: bool = false;

  /** The least rank that gets in, and the least BM25. */
  private rankFloor: f64 = 0;
  private scoreFloor: f64 = 0;
  private firstRun: i32 = -1;
  private page: Page = Page.Unmatched;
  private hit: Hit;

  constructor(
    arena: Arena,
    private query: Query,
    private scope: Scope,
    public hits: TopHits,
  ) {
    this.hit = arena.own(new Hit());
  }

  /** Goes through the whole pages in the runs `[first, end)`. Returns the run at which it paused, or END. */
  collect(first: i32, end: i32): i32 {
    const query = this.query;
    const runs = query.segment.runs;
    query.aim(first, end);
    this.raiseFloors();
    for (let number = first; ; number++) {
      const floor = this.countsAll ? 0 : this.scoreFloor;
      if (floor > 0) this.hasPruned = true;
      number = query.nextRun(number, floor);
      if (number === END) break;
      const firstRun = number - runs.part(number);
      if (firstRun !== this.firstRun) {
        this.settle();
        if (this.pausesWhenFull && this.hits.isFull) return number;
        this.firstRun = firstRun;
      }
      this.consider(query.run.moveTo(number));
      // The sooner the floor rises, the more it spares.
      if (this.page === Page.HasHit && runs.endsPage(number)) this.settle();
    }
    this.settle();
    return END;
  }

  @inline
  private consider(run: Run): void {
    if (!this.scope.enter(run, this.query.states)) return;
    const toBeat = this.page === Page.HasHit ? max(this.scoreFloor, this.hit.bm25) : this.scoreFloor;
    if (this.mayEnter(run, toBeat)) this.examine(run, toBeat);
    else if (this.page < Page.Matched && (this.countsAll || this.decidesFirstMatch(run))) this.count(run);
  }

  /** A match in a run that is too old keeps the later runs of its page from passing for the first. */
  @inline
  private decidesFirstMatch(run: Run): bool {
    return this.timeFactor > 0 && !run.segment.runs.endsPage(run.number);
  }

  /** False if the run surely cannot give its page a hit, or a better one. */
  @inline
  private mayEnter(run: Run, toBeat: f64): bool {
    const scorer = this.query.scorer;
    if (this.timeFactor !== 0 && this.page !== Page.HasHit) {
      if (this.page === Page.Matched) return false;
      const runs = run.segment.runs;
      const bestTime = this.timeFactor > 0 ? runs.lastTime(run.number) : runs.firstTime(run.number);
      return this.timeFactor * bestTime >= this.rankFloor;
    }
    // `nextRun` has held the bound against the floor, unless every page is counted.
    const isBoundNews = this.countsAll ? toBeat > 0 : toBeat > this.scoreFloor;
    if (isBoundNews && scorer.boundAt(run.number) < toBeat) return false;
    if (toBeat > 0 && run.states <= FEW_STATES && !this.mayAnyReach(run, toBeat - this.query.pruner.slack))
      return false;
    return this.mayOnlyStateReach(run, toBeat);
  }

  /** One state of many often lacks a word that its run has, which is cheaper to find out than anything about a phrase. */
  @inline
  private mayOnlyStateReach(run: Run, floor: f64): bool {
    const state = this.scope.onlyState;
    return state === NO_STATE || run.states === 1 || this.query.scorer.mayReach(run, state, floor);
  }

  private mayAnyReach(run: Run, floor: f64): bool {
    const states = this.query.states;
    for (let state = 0; state < run.states; state++)
      if (states.has(state) && this.query.scorer.boundOfState(run, state) >= floor) return true;
    return false;
  }

  /** While there is a score to beat, that is the cheaper test, and comes before positions and text. */
  private examine(run: Run, toBeat: f64): void {
    const query = this.query;
    const states = query.states;
    const isExact = toBeat === 0 || query.root.effort <= Effort.Frequencies;
    if (!query.narrow(states, isExact)) return;
    const mayEnter = query.scorer.scoreStates(run, states) >= toBeat;
    if (!mayEnter && (!this.countsAll || this.page >= Page.Matched)) return;
    if (!isExact && !query.narrow(states, true)) return;
    this.scope.findSkipped(run);
    this.takeVersions(run, mayEnter);
  }

  /** Finds out only whether the page matches, which mostly needs no timeline, and for a lone word no frequencies. */
  @inline
  private count(run: Run): void {
    const query = this.query;
    const hasSkipped = this.scope.findSkipped(run);
    const isPlain = query.root.isCertain && this.scope.isAllTime && !hasSkipped;
    if (!isPlain && !(this.mayOnlyStateReach(run, 0) && query.narrow(query.states, true))) return;
    if (hasSkipped) this.takeVersions(run, false);
    else this.page = Page.Matched;
  }

  /** Goes through the versions in scope that have one of the query's states. Of equal scores, the newest wins. */
  private takeVersions(run: Run, isScored: bool): void {
    const timeline = run.timeline;
    const scope = this.scope;
    const states = this.query.states;
    const scores = this.query.scorer.scores;
    const hit = this.hit;
    for (let version = scope.first, stop = min(scope.stop, timeline.versions); version < stop; version++) {
      const state = timeline.states[version];
      if (!states.has(state)) continue;
      if (scope.isSkipped(version)) this.page = max(this.page, Page.MatchedIfReverted);
      else if (!isScored) this.page = max(this.page, Page.Matched);
      else if (this.page !== Page.HasHit || scores[state] >= hit.bm25) {
        if (this.page !== Page.HasHit) hit.firstMatch = timeline.times[version];
        this.page = Page.HasHit;
        hit.run = run.number;
        hit.version = version;
        hit.bm25 = scores[state];
      }
    }
  }

  /** Ends the page at hand. */
  private settle(): void {
    const page = this.page;
    this.page = Page.Unmatched;
    if (page === Page.Unmatched || (this.stillMatching !== null && this.matchesNow())) return;
    if (page === Page.MatchedIfReverted) {
      // Another run of the page may match, and have been passed over for its score.
      if (!this.hasPruned || this.query.segment.runs.endsPage(this.firstRun)) this.onlyReverted++;
      return;
    }
    this.total++;
    if (page !== Page.HasHit) return;
    this.hit.rank = this.timeFactor === 0 ? this.hit.bm25 : this.timeFactor * this.hit.firstMatch;
    this.hits.offer(this.hit);
    this.raiseFloors();
  }

  private raiseFloors(): void {
    const lowest = this.pausesWhenFull ? -Infinity : this.hits.lowestRank;
    this.rankFloor = max(this.leastRank, lowest);
    // Later pages lose a tie here, but may win one against another segment.
    if (this.timeFactor === 0) this.scoreFloor = max(this.leastRank, lowest >= 0 ? justAbove(lowest) : 0);
  }

  /** Whether the last known version of the page at hand matches. */
  private matchesNow(): bool {
    const query = changetype<Query>(this.stillMatching);
    const runs = query.segment.runs;
    let last = this.firstRun;
    for (let run = last; !runs.endsPage(run); run++) if (runs.states(run + 1) > 0) last = run + 1;
    query.aim(last, max(last + 1, this.query.horizon));
    const run = query.run.moveTo(last);
    const timeline = run.timeline;
    let version = timeline.versions - 1;
    while (version > 0 && timeline.states[version] === NO_STATE) version--;
    if (timeline.states[version] === NO_STATE) return false;
    query.states.clear(run.states).add(timeline.states[version]);
    return query.root.yields(last) && query.narrow(query.states, true);
  }
}
