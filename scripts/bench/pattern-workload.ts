import type { Index } from '@vedic/query';
import { BenchError } from './options.js';
import { Random } from './random.js';
import { sampleRevisionIds } from './workload.js';

const SAMPLES = 42;

export interface PatternWorkload {
  /** Each holds a word, and means the same to ripgrep on a dump's XML. */
  regexes: string[];
  /** The first letters of words. */
  prefixes: string[];
}

/** Ways in which people put a word into a pattern. */
const FORMS: ((word: string, next: string) => string)[] = [
  (word) => `\\b${word}\\b`,
  (word) => `${word} [a-z]+`,
  (word) => `(?i)${word}s?`,
  (word) => `[a-z]+ ${word}[ ,.]`,
  (word) => `${word}.{0,40}[0-9]{4}`,
  (word, next) => `${word}\\s+${next}`,
  (word, next) => `(${word}|${next})[,.:]`,
];

/** Draws from the different words of sampled versions, since nobody searches as often for "which" as it is written. */
export function samplePatterns(dump: string, index: Index): PatternWorkload {
  const random = new Random(1);
  const pairs = sampleRevisionIds(dump, SAMPLES, 4, index).flatMap((id) => {
    const found = [...(index.revision(id).text ?? '').matchAll(/\b([A-Za-z]{5,20}) (?=([A-Za-z]{3,20})\b)/g)];
    const distinct = [...new Map(found.map(([, word, next]) => [word, next]))];
    return distinct.length > 0 ? [random.pick(distinct)] : [];
  });
  if (pairs.length === 0) throw new BenchError(`${dump} has too few Latin words to draw patterns from.`);
  return {
    regexes: pairs.map(([word, next], i) => FORMS[i % FORMS.length](word, next)),
    prefixes: pairs.map(([word]) => word.slice(0, random.between(3, 5)).toLowerCase()),
  };
}
