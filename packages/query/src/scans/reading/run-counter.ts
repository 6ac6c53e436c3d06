import { undecodedReadingOf } from '@vedic/markup';
import type { Segment } from '@vedic/segment';
import type { StateSet } from '../../engine/plan.js';
import { DistinctLines, type Line } from '../lines/distinct-lines.js';
import { Passages } from '../lines/passages.js';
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
  constructor(
    private readonly tools: PhraseTools,
    private readonly phrase: CopiedPhrase,
    /** Which of the phrase's terms the anchor is. */
    private readonly place: number,
    private readonly anchor: Anchor,
    private readonly segment: Segment,
    private readonly run: number,
  ) {}

  /** By state. */
  count(wanted: StateSet): Int32Array {
    const { runs } = this.segment;
    const counts = new Int32Array(runs.timeline(this.run).parents.length);
    const source = new DistinctLines(this.segment, this.run, {
      prefilter: null,
      isCoarse: true,
      flags: this.anchor.pieces,
    });
    const lines: Line[] = [];
    source.walk(wanted, (line) => lines.push(line));
    const passages = new Passages(source, lines, (text) => this.read(text));
    passages.forEach(wanted, (state) => {
      this.tools.call.tick(this.run / runs.count);
      for (let passage = 0; passage < passages.count; passage++)
        if (this.anchor.mayBeAmong(passages.flagsOf(passage)))
          counts[state] += this.copiesAnchoredIn(passages, passage);
    });
    return counts;
  }

  private copiesAnchoredIn(passages: Passages<Findings>, passage: number): number {
    const { copies, edges, anchorsAtEdge } = passages.resultOf(passage);
    if (anchorsAtEdge.length === 0) return copies;
    const { longest } = this.phrase;
    let [before, after]: string[][] = [[], []];
    for (let other = passage - 1; other >= 0 && before.length < longest; other--)
      before = passages.resultOf(other).edges.slice(-longest).concat(before);
    for (let other = passage + 1; other < passages.count && after.length < longest; other++)
      after = after.concat(passages.resultOf(other).edges.slice(0, longest));
    const terms = before.concat(edges, after);
    return copies + anchorsAtEdge.filter((at) => this.phrase.matchAround(terms, before.length + at, this.place)).length;
  }

  private read(text: string): Findings {
    const { tools, phrase, place } = this;
    const terms = tools.tokenizer.termsOf(undecodedReadingOf(text, tools.namespaces).text);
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
