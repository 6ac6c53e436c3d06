import { undecodedReadingOf } from '@vedic/markup';
import type { Segment } from '@vedic/segment';
import type { StateSet } from '../../engine/plan.js';
import { Passages, type Skeleton } from '../lines/passages.js';
import { RunLines, type Line } from '../lines/run-lines.js';
import type { Anchor } from './anchor.js';
import type { CopiedPhrase } from './copied-phrase.js';
import type { PhraseTools } from './phrase-tools.js';

/** What a passage holds of the phrase. */
interface Findings {
  copies: number;
  /** Its first and last tokens, as far as a copy that runs over its edge could reach from an anchor. */
  edges: string[];
  /** Where in those the anchors are whose copy would run over. */
  anchorsAtEdge: number[];
}

/** Counts a phrase in the states of one run. It reads the passages that may have the anchor, each of them once. */
export class RunCounter {
  private readonly runLines: RunLines<Skeleton>;
  private readonly found = new Map<number | string, Findings>();
  /** The state at hand. */
  private lines: Line<Skeleton>[] = [];
  private ends: number[] = [];

  constructor(
    private readonly tools: PhraseTools,
    private readonly phrase: CopiedPhrase,
    /** Which of the phrase's terms the anchor is. */
    private readonly place: number,
    private readonly anchor: Anchor,
    private readonly segment: Segment,
    private readonly run: number,
  ) {
    this.runLines = new RunLines(segment, run, anchor.pieces);
  }

  /** By state. */
  count(wanted: StateSet): Int32Array {
    const { runs } = this.segment;
    const counts = new Int32Array(runs.timeline(this.run).parents.length);
    const passages = new Passages(this.runLines);
    this.runLines.forEach(wanted, (state, lines) => {
      this.tools.call.tick(this.run / runs.count);
      const ends = (this.ends = passages.cut((this.lines = lines)));
      for (let passage = 0, line = 0; passage < ends.length; passage++) {
        let pieces = 0;
        while (line < ends[passage]) pieces |= lines[line++].flags;
        if (this.anchor.mayBeAmong(pieces)) counts[state] += this.copiesAnchoredIn(passage);
      }
    });
    return counts;
  }

  private copiesAnchoredIn(passage: number): number {
    const { copies, edges, anchorsAtEdge } = this.search(passage);
    if (anchorsAtEdge.length === 0) return copies;
    const { longest } = this.phrase;
    let [before, after]: string[][] = [[], []];
    for (let other = passage - 1; other >= 0 && before.length < longest; other--)
      before = this.search(other).edges.slice(-longest).concat(before);
    for (let other = passage + 1; other < this.ends.length && after.length < longest; other++)
      after = after.concat(this.search(other).edges.slice(0, longest));
    const terms = before.concat(edges, after);
    return copies + anchorsAtEdge.filter((at) => this.phrase.matchAround(terms, before.length + at, this.place)).length;
  }

  private search(passage: number): Findings {
    const lines = this.lines.slice(passage > 0 ? this.ends[passage - 1] : 0, this.ends[passage]);
    const key = lines.length === 1 ? lines[0].id : lines.map(({ id }) => id).join();
    let found = this.found.get(key);
    if (!found) this.found.set(key, (found = this.read(lines)));
    return found;
  }

  private read(lines: Line<Skeleton>[]): Findings {
    const { tools, phrase, place } = this;
    const terms = tools.tokenizer.termsOf(undecodedReadingOf(this.runLines.textOf(lines), tools.namespaces).text);
    const reach = 2 * phrase.longest;
    const leftOut = Math.max(0, terms.length - 2 * reach);
    const found: Findings = { copies: 0, edges: terms.toSpliced(reach, leftOut), anchorsAtEdge: [] };
    for (let at = -1; (at = terms.indexOf(phrase.terms[place], at + 1)) >= 0;) {
      const match = phrase.matchAround(terms, at, place);
      if (match) found.copies++;
      else if (match === undefined) found.anchorsAtEdge.push(at < reach ? at : at - leftOut);
    }
    return found;
  }
}
