import type { Segment } from '@vedic/segment';
import type { Plan, StateSet } from '../../engine/plan.js';
import { addToCounts, allStates, isEmpty, removeAll } from '../../engine/state-sets.js';
import type { Call } from '../../request/call.js';
import { candidateLines, DistinctLines, type LineRules } from '../lines/distinct-lines.js';
import type { MatchVisitor, TextMatch, TextPattern } from '../lines/text-counter.js';

/** Reading the clock costs about as much as matching a short line, so it is done after so many bytes. */
const TICK_BYTES = 4096;

/** A pattern whose matches lie within lines, so that each distinct line of a run is matched once. */
export abstract class LinePattern implements TextPattern {
  readonly groupNames: readonly string[] = [];
  private untickedBytes = 0;

  constructor(
    protected readonly call: Call,
    readonly needs: Plan | null,
    private readonly rules: LineRules,
  ) {}

  protected abstract findInLine(line: Buffer, isJson: boolean): Generator<TextMatch>;

  protected isInLine(line: Buffer, isJson: boolean): boolean {
    return !this.findInLine(line, isJson).next().done;
  }

  *findIn(text: Buffer, isJson = false): Generator<TextMatch> {
    for (const [start, end] of candidateLines(this.rules, text)) {
      this.spend(end - start);
      for (const match of this.findInLine(text.subarray(start, end), isJson))
        yield { ...match, start: start + match.start, end: start + match.end };
    }
  }

  statesIn(segment: Segment, run: number, wanted: StateSet): StateSet | null {
    const { isJson } = segment.runs.timeline(run);
    const missing = wanted.slice();
    this.eachLine(segment, run, missing, (line, states) => {
      if (this.isInLine(line, isJson)) removeAll(missing, states);
    });
    const found = removeAll(wanted.slice(), missing);
    return isEmpty(found) ? null : found;
  }

  count(segment: Segment, run: number): Int32Array | null {
    const { parents, isJson } = segment.runs.timeline(run);
    let counts: Int32Array | null = null;
    this.eachLine(segment, run, allStates(parents.length), (line, states) => {
      const matches = this.findInLine(line, isJson);
      let count = 0;
      while (!matches.next().done) count++;
      if (count > 0) addToCounts((counts ??= new Int32Array(parents.length)), states, count);
    });
    return counts;
  }

  eachMatch(segment: Segment, run: number, visit: MatchVisitor): void {
    const { parents, isJson } = segment.runs.timeline(run);
    this.eachLine(segment, run, allStates(parents.length), (line, states) => {
      for (const match of this.findInLine(line, isJson)) visit(line, match, states);
    });
  }

  /** Lets the call stop or show progress, once enough bytes have been gone through. */
  protected spend(bytes: number): void {
    if ((this.untickedBytes += bytes + 1) < TICK_BYTES) return;
    this.untickedBytes = 0;
    this.call.tick();
  }

  private eachLine(
    segment: Segment,
    run: number,
    wanted: StateSet,
    visit: (line: Buffer, states: StateSet) => void,
  ): void {
    if (isEmpty(wanted)) return;
    const lines = new DistinctLines(segment, run, this.rules);
    lines.walk(wanted, (line) => {
      const bytes = lines.bytesOf(line);
      this.spend(bytes.length);
      visit(bytes, line.states);
    });
  }
}
