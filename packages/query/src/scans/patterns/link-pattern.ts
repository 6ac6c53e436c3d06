import { BoundedMap, Namespaces, type SplitTitle } from '@vedic/common';
import type { Segment } from '@vedic/segment';
import type { Plan, StateSet } from '../../engine/plan.js';
import { addAll, addState, addToCounts, allStates, hasState, isEmpty } from '../../engine/state-sets.js';
import type { Call } from '../../request/call.js';
import type { LinkKeyword } from '../../syntax/query.js';
import { DistinctLines } from '../lines/distinct-lines.js';
import { Prefilter } from '../lines/prefilter.js';
import type { MatchVisitor, TextMatch, TextPattern } from '../lines/text-counter.js';
import {
  activeTargets,
  CALL_MARKS,
  goesOnAfterBraces,
  inertPrefilter,
  LINK_MARKS,
  marksIn,
  type Mark,
} from './link-marks.js';
import { isEmbedded, titleAsked, titleNeeds, titleShapes, titleWritten } from './link-targets.js';

const MAX_KNOWN_TARGETS = 10_000;

/** A target also keeps its spelling, and gathers the states in which it is active. */
type KeptMark = Mark & { spelling?: Buffer; active?: StateSet };

interface MarkedLine {
  rank: number;
  states: StateSet;
  marks: KeptMark[];
}

/** Calls of templates, or links, to any of some titles. One inside a comment or a tag such as nowiki is none. */
export class LinkPattern implements TextPattern {
  readonly groupNames = [];
  readonly needs: Plan | null;
  private readonly namespaces: Namespaces;
  private readonly titles: SplitTitle[];
  private readonly prefilter: Prefilter | null;
  private readonly inertPrefilter = inertPrefilter();
  private readonly knownTargets = new BoundedMap<string, boolean>(MAX_KNOWN_TARGETS);

  constructor(
    private readonly call: Call,
    private readonly keyword: LinkKeyword,
    values: string[],
  ) {
    const { site, format } = call.snapshot;
    this.namespaces = new Namespaces(site);
    this.titles = values.map((value) => titleAsked(this.namespaces, keyword, value));
    const needs = this.titles.map((title) => titleNeeds(title, format.tokenRule));
    this.needs = needs.every((plan) => plan !== null) ? { kind: 'any', of: needs } : null;
    this.prefilter = Prefilter.of([titleShapes(this.titles)]);
    if (keyword === 'linksto' && this.titles.some(isEmbedded))
      call.note(
        'linksto: finds only links such as [[:File:A]]. Find a file that is shown by its name in quotes, and the members of a category with incategory:.',
      );
  }

  findIn(text: Buffer): TextMatch[] {
    return activeTargets(this.marksIn(text));
  }

  statesIn(segment: Segment, run: number, wanted: StateSet): StateSet | null {
    const found = new Int32Array(wanted.length);
    this.eachIn(segment, run, wanted, (_text, _match, states) => addAll(found, states));
    return isEmpty(found) ? null : found;
  }

  count(segment: Segment, run: number): Int32Array | null {
    const { length } = segment.runs.timeline(run).parents;
    let counts: Int32Array | null = null;
    this.eachMatch(segment, run, (_text, _match, states) =>
      addToCounts((counts ??= new Int32Array(length)), states, 1),
    );
    return counts;
  }

  eachMatch(segment: Segment, run: number, visit: MatchVisitor): void {
    this.eachIn(segment, run, allStates(segment.runs.timeline(run).parents.length), visit);
  }

  private eachIn(segment: Segment, run: number, wanted: StateSet, visit: MatchVisitor): void {
    const withTargets = this.markedLines(segment, run, wanted, true);
    if (withTargets.length === 0) return;
    const candidates = withTargets.reduce<StateSet>(
      (all, { states }) => addAll(all, states),
      new Int32Array(wanted.length),
    );
    const lines = [...withTargets, ...this.markedLines(segment, run, candidates, false)].sort(
      (a, b) => a.rank - b.rank,
    );
    // A comment may span lines, so whether a target is in one differs from state to state.
    for (let state = 0; state < 32 * wanted.length; state++) {
      if (!hasState(candidates, state)) continue;
      const marks: KeptMark[] = [];
      for (const line of lines) if (hasState(line.states, state)) for (const mark of line.marks) marks.push(mark);
      for (const target of activeTargets(marks)) addState((target.active ??= new Int32Array(wanted.length)), state);
    }
    for (const { spelling, active } of withTargets.flatMap(({ marks }) => marks))
      if (spelling && active) visit(spelling, { start: 0, end: spelling.length }, active);
  }

  /** The lines that have a target, or else the lines that have only other marks. */
  private markedLines(segment: Segment, run: number, wanted: StateSet, withTargets: boolean): MarkedLine[] {
    const lines: MarkedLine[] = [];
    const rules = { prefilter: withTargets ? this.prefilter : this.inertPrefilter, goesOn: goesOnAfterBraces };
    new DistinctLines(segment, run, rules, wanted, (line, states, rank) => {
      this.call.tick();
      const marks = this.marksIn(line).map((mark) =>
        mark.kind === 'target' ? { ...mark, spelling: Buffer.from(line.subarray(mark.start, mark.end)) } : mark,
      );
      if (marks.length > 0 && marks.some(({ kind }) => kind === 'target') === withTargets)
        lines.push({ rank, states: states.slice(), marks });
    }).walk();
    return lines;
  }

  private marksIn(text: Buffer): Mark[] {
    return marksIn(text, this.keyword === 'hastemplate' ? CALL_MARKS : LINK_MARKS, (target) => this.isSought(target));
  }

  private isSought(target: string): boolean {
    const known = this.knownTargets.get(target);
    if (known !== undefined) return known;
    const written = titleWritten(this.namespaces, this.keyword, target);
    const isSought = this.titles.some(
      ({ namespace, name }) => namespace === written?.namespace && name === written.name,
    );
    return this.knownTargets.keep(target, isSought);
  }
}
