// The query clause `reads:"..."`.
import type { Call } from '../call/call.js';
import type { Snapshot } from '../reader/snapshot.js';
import type { CheckedPlan, Plan } from '../search/plan.js';
import { CopiedPhrase } from './copied-phrase.js';
import { namespacesOf } from './links.js';
import { PhraseTools } from './phrase-tools.js';
import { ReadingCounter } from './reading-counter.js';
import { undecodedReadingOf, WayBack } from './reading.js';
import { phrasePlan } from './spellings.js';
import { Words, type Span } from './words.js';

/** True of a version that has the phrase in its source or in its reading text. Null if the text has no tokens. */
export function readsPlan(call: Call, text: string, scores = true): Plan | null {
  const tools = new PhraseTools(call);
  const phrase = new CopiedPhrase(text, tools.words);
  if (phrase.terms.length === 0) return null;
  const counter = new ReadingCounter(tools, phrase);
  const asItReads: CheckedPlan = {
    kind: 'checked',
    needs: counter.needs,
    check(segment, run, wanted) {
      const counts = counter.count(segment, run, wanted);
      const states = counts && new Int32Array(wanted.length);
      counts?.forEach((count, state) => count > 0 && (states![state >> 5] |= 1 << state));
      return states;
    },
  };
  const withMarks = phrase.marks.length > 0 ? [phrasePlan(tools.words.termsOf(text))] : [];
  return { kind: 'any', of: [phrasePlan(phrase.terms, scores), ...withMarks, asItReads] };
}

/** Where in a wikitext a phrase is read: the source from the first word of each match to its last, in UTF-16 units. */
export function readingRanges({ format, site }: Snapshot, text: string, wikitext: string): Span[] {
  const words = new Words(format.tokenRule);
  const reading = undecodedReadingOf(wikitext, namespacesOf(site));
  const matches = new CopiedPhrase(text, words).matchesIn(words.termsOf(reading.text));
  const spans = matches.length > 0 ? words.spansOf(reading.text) : [];
  const [toStart, toEnd] = [new WayBack(reading.folds), new WayBack(reading.folds)];
  return matches.map(([first, end]) => [toStart.sourceOf(spans[first][0]), toEnd.sourceOf(spans[end - 1][1] - 1) + 1]);
}
