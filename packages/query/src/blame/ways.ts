import type { TextCounter } from '../matching/text-counter.js';
import { CopiedPhrase } from '../reading/copied-phrase.js';
import type { PhraseTools } from '../reading/phrase-tools.js';
import { ReadingCounter } from '../reading/reading-counter.js';
import { phrasePlan } from '../reading/spellings.js';
import type { Span } from '../reading/words.js';
import type { Prose } from './prose.js';
import type { BlameMatch } from './types.js';

export const MATCHES: readonly BlameMatch[] = ['any', 'source', 'reading'];

/** One way to look for a text. A version has as many copies as the way that finds the most. */
export interface Way {
  counter: TextCounter;
  /** `index` needs no stored text, and the other two say in which form they need it. */
  reads: 'index' | 'source' | 'reading';
  /** The tokens `[start, end)` of each copy in one version. */
  find(prose: Prose): Span[];
}

function inSource(tools: PhraseTools, text: string): Way {
  const terms = tools.call.snapshot.format.tokenRule.tokenize(text);
  const needs = phrasePlan(terms);
  return {
    counter: {
      needs,
      count: (segment, run) =>
        tools.matcher(segment, needs).countCopies(run, segment.runs.timeline(run).parents.length),
    },
    reads: 'index',
    find: (prose) => new CopiedPhrase(text, tools.words, []).matchesIn(prose.terms),
  };
}

function asItReads(tools: PhraseTools, text: string): Way {
  const phrase = new CopiedPhrase(text, tools.words);
  return {
    counter: new ReadingCounter(tools, phrase),
    reads: 'reading',
    find: (prose) => phrase.matchesIn(prose.terms),
  };
}

/** The cheaper way comes first. */
export function waysToFind(tools: PhraseTools, text: string, match: BlameMatch): Way[] {
  switch (match) {
    case 'any':
      return [inSource(tools, text), asItReads(tools, text)];
    case 'source':
      return [inSource(tools, text)];
    default:
      return [asItReads(tools, text)];
  }
}
