import type { PhraseTools } from '../reading/phrase-tools.js';
import { CopiedPhrase } from '../reading/copied-phrase.js';
import type { BlameMatch } from './types.js';

/** In a longer text the words alone tell the place, so what was dropped from it hardly matters. */
const FEW_WORDS = 3;
/** Symbols that are part of what is meant, unlike the punctuation of a sentence. */
const SYMBOLS = /[+#*$%€£@{}<>|=\\^~]+|\[\[|\]\]/g;

/** Says where a text is not taken as it was probably meant. */
export function noteMisreadings({ call, words }: PhraseTools, text: string, match: BlameMatch): void {
  const hasSlashes = /^\/.+\/i?$/s.test(text);
  if (match === 'regex' && hasSlashes)
    call.note('The slashes were taken as part of the pattern. Leave them out, and start it with (?i) to ignore case.');
  if (match === 'regex' || match === 'exact') return;
  if (hasSlashes) return call.note('The text was taken as words. For a regular expression, set match to "regex".');
  if (match === 'reading' && /\[\[[^[\]|]*\||\{\{|<ref\b/.test(text))
    return call.note('The text has wiki markup, which no reading text has. To find it, set match to "source".');
  if (!/[[+#*$%€£@{}<>|=\\^~\]]/.test(text)) return;
  const { terms, marks } = new CopiedPhrase(text, words);
  if (terms.length > FEW_WORDS) return;
  const symbols = new Set(text.match(SYMBOLS));
  const dropped = [...symbols, ...(match === 'source' || !terms.length ? [] : marks)];
  if (dropped.length > 0)
    call.note(`Only the words were looked for, without ${dropped.join(' ')}. To keep all, set match to "exact".`);
}
