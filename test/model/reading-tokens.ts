import { naiveTokens } from './naive-tokens.js';

/** The tokens of one whole text as it reads. Character references are left to the tokenizer, which decodes them once. */
export function readingTokens(index, text) {
  const folds = index.read(text).folds.filter(({ kind }) => kind !== 'entity');
  const pieces = folds.map(({ start, shows }, i) => text.slice(folds[i - 1]?.end ?? 0, start) + shows);
  return naiveTokens(pieces.join('') + text.slice(folds.at(-1)?.end ?? 0));
}
