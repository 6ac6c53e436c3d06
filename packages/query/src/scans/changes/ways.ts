import type { BlameMatch } from '../../request/types.js';
import { parsePhrase } from '../../syntax/parse-query.js';
import type { TextCounter, TextPattern } from '../lines/text-counter.js';
import { exactPattern, regexPattern } from '../patterns/typed-patterns.js';
import { CopiedPhrase } from '../reading/copied-phrase.js';
import type { PhraseTools } from '../reading/phrase-tools.js';
import { ReadingCounter } from '../reading/reading-counter.js';
import { phrasePlan } from '../reading/spellings.js';
import { unitCounter } from '../reading/string-tokenizer.js';
import type { Copy, Prose } from './prose.js';

/** One way to look for a text. A version has as many copies as the way that finds the most. */
export interface Way {
  counter: TextCounter;
  /** Whether it reads only the index, or the stored text as source or as reading text. */
  reads: 'index' | 'source' | 'reading';
  find(prose: Prose): Copy[];
}

function inSource(tools: PhraseTools, text: string): Way {
  const terms = parsePhrase(text, tools.call.snapshot.format.tokenRule);
  const needs = phrasePlan(terms);
  return {
    counter: {
      needs,
      count: (segment, run) =>
        tools.matcher(segment, needs).countCopies(run, segment.runs.timeline(run).parents.length),
    },
    reads: 'index',
    find: (prose) => new CopiedPhrase(text, tools.tokenizer, []).matchesIn(prose.terms),
  };
}

function asItReads(tools: PhraseTools, text: string): Way {
  parsePhrase(text, tools.call.snapshot.format.tokenRule);
  const phrase = new CopiedPhrase(text, tools.tokenizer);
  return {
    counter: new ReadingCounter(tools, phrase),
    reads: 'reading',
    find: (prose) => phrase.matchesIn(prose.terms),
  };
}

function byPattern(pattern: TextPattern): Way {
  const find = (prose: Prose): Copy[] => {
    const bytes = Buffer.from(prose.text);
    const unitsBefore = unitCounter(bytes);
    return Array.from(pattern.findIn(bytes), ({ start, end }) => prose.copyAt([unitsBefore(start), unitsBefore(end)]));
  };
  return { counter: pattern, reads: 'source', find };
}

/** The cheaper way comes first. Throws if the text cannot be looked for. */
export function waysToFind(tools: PhraseTools, text: string, match: BlameMatch): Way[] {
  switch (match) {
    case 'any':
      return [inSource(tools, text), asItReads(tools, text)];
    case 'source':
      return [inSource(tools, text)];
    case 'reading':
      return [asItReads(tools, text)];
    case 'exact':
      return [byPattern(exactPattern(tools.call, text, 'text'))];
    case 'regex':
      return [byPattern(regexPattern(tools.call, text, 'text'))];
  }
}
