import { USER_NAMESPACE, type Timeline } from '@vedic/common';
import type { TextCounter } from '../matching/text-counter.js';
import type { Segment } from '../reader/segment.js';
import type { Plan, StateSet } from '../search/plan.js';
import { Anchor } from './anchor.js';
import type { CopiedPhrase } from './copied-phrase.js';
import { Passages, type Passage } from './passages.js';
import type { PhraseTools } from './phrase-tools.js';
import { undecodedReadingOf } from './reading.js';
import { phrasePlan } from './spellings.js';

/** So many of a phrase's rarest words are looked for in the index. */
const RARE_WORDS = 6;
const MEDIAWIKI_NAMESPACE = 8;
const MODULE_NAMESPACE = 828;

/** Scripts, style sheets and data are shown as they are written. */
export function isWikitext({ isJson, namespace, title }: Timeline): boolean {
  if (namespace === MODULE_NAMESPACE) return title.endsWith('/doc');
  const mayBeCode = namespace === USER_NAMESPACE || namespace === MEDIAWIKI_NAMESPACE;
  return !isJson && !(mayBeCode && /\.(?:css|js|json)$/.test(title));
}

/** The matches that have their anchor in one passage. */
interface Found {
  inside: number;
  /** The anchors whose match would run over into the passages around it. */
  overEdge: number[];
}

const NOTHING: Found = { inside: 0, overEdge: [] };

/** Counts a phrase in one run's states, reading only the passages that may have its anchor: one of its rare words. */
class RunCounter {
  /** By passage. */
  private readonly found: (Found | undefined)[] = [];
  private readonly terms = new Map<Passage, string[]>();

  constructor(
    private readonly tools: PhraseTools,
    private readonly phrase: CopiedPhrase,
    private readonly passages: Passages,
    private readonly anchor: Anchor,
    /** Which of the phrase's terms the anchor is. */
    private readonly place: number,
  ) {}

  count(state: Passage[]): number {
    let count = 0;
    for (let index = 0; index < state.length; index++) {
      const passage = state[index];
      while (this.found.length <= passage.id) this.found.push(undefined);
      const { inside, overEdge } = (this.found[passage.id] ??= this.search(passage));
      count += overEdge.length > 0 ? inside + this.countOverEdge(state, index, overEdge) : inside;
    }
    return count;
  }

  private search(passage: Passage): Found {
    if (!this.anchor.mayBeIn(passage)) return NOTHING;
    const terms = this.read(passage);
    const found: Found = { inside: 0, overEdge: [] };
    for (let at = -1; (at = terms.indexOf(this.phrase.terms[this.place], at + 1)) >= 0;) {
      const match = this.phrase.matchAround(terms, at, this.place);
      if (match) found.inside++;
      else if (match === undefined) found.overEdge.push(at);
    }
    return found;
  }

  private countOverEdge(state: Passage[], index: number, anchors: number[]): number {
    const { longest } = this.phrase;
    let [before, after]: string[][] = [[], []];
    for (let at = index - 1; at >= 0 && before.length < longest; at--)
      before = this.termsOf(state[at]).slice(-longest).concat(before);
    for (let at = index + 1; at < state.length && after.length < longest; at++)
      after = after.concat(this.termsOf(state[at]).slice(0, longest));
    const terms = before.concat(this.termsOf(state[index]), after);
    return anchors.filter((at) => this.phrase.matchAround(terms, before.length + at, this.place)).length;
  }

  private termsOf(passage: Passage): string[] {
    if (!this.terms.has(passage)) this.terms.set(passage, this.read(passage));
    return this.terms.get(passage)!;
  }

  private read({ lines }: Passage): string[] {
    const { words, namespaces } = this.tools;
    return words.termsOf(undecodedReadingOf(this.passages.textOf(lines), namespaces).text);
  }
}

/** Counts a phrase in reading texts. */
export class ReadingCounter implements TextCounter {
  readonly needs: Plan;
  private readonly rareWords: string[];
  private readonly inSource: Plan;

  constructor(
    private readonly tools: PhraseTools,
    private readonly phrase: CopiedPhrase,
  ) {
    const { speller } = tools;
    // Of equally common words the longer is the better, since fewer pieces happen to spell it.
    this.rareWords = [...new Set(phrase.terms)]
      .sort((a, b) => speller.runsWith(a) - speller.runsWith(b) || b.length - a.length)
      .slice(0, RARE_WORDS);
    this.needs = { kind: 'all', of: this.rareWords.map((word) => speller.planOf(word)) };
    this.inSource = phrasePlan(phrase.terms);
  }

  /** States that are not `wanted` may be left at 0. */
  count(segment: Segment, run: number, wanted?: StateSet): Int32Array | null {
    const { tools, phrase } = this;
    const timeline = segment.runs.timeline(run);
    const stateCount = timeline.parents.length;
    if (!isWikitext(timeline)) return tools.matcher(segment, this.inSource).countCopies(run, stateCount);
    const matcher = tools.matcher(segment, this.needs);
    if (!matcher.matchAll(run)) return null;
    const states = new Int32Array(Math.ceil(stateCount / 32));
    for (let state = 0; state < stateCount; state++)
      if (matcher.holds(state)) states[state >> 5] |= (1 << state) & (wanted?.[state >> 5] ?? -1);

    const uses = this.rareWords.map((word) => (matcher.words.has(word) ? matcher.positions(run, word).length : 0));
    const word = this.rareWords[uses.indexOf(Math.min(...uses))];
    const anchor = new Anchor(matcher, run, tools.speller.spellingsOf(word));
    const passages = new Passages(segment, run);
    const counter = new RunCounter(tools, phrase, passages, anchor, phrase.terms.indexOf(word));
    const counts = new Int32Array(stateCount);
    passages.forEach(states, (state, ofState) => {
      tools.call.tick(run / segment.runs.count);
      counts[state] = counter.count(ofState);
    });
    return counts.some((count) => count > 0) ? counts : null;
  }
}
