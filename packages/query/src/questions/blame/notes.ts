import type { BlameMatch } from '../../request/types.js';
import { CopiedPhrase } from '../../scans/reading/copied-phrase.js';
import type { PhraseTools } from '../../scans/reading/phrase-tools.js';

/** Dropped punctuation is noted only for a text this short. The words of a longer one identify it well enough. */
const FEW_WORDS = 3;
/** Symbols that are part of what is meant, unlike the punctuation of a sentence. */
const SYMBOLS = /[+#*$%€£@{}<>|=\\^~]+|\[\[|\]\]/g;

/** Says where a text is not taken as it was probably meant. */
export function noteMisreadings({ call, tokenizer }: PhraseTools, text: string, match: BlameMatch): void {
  if (match === 'regex' || match === 'exact') return;
  if (/^\/.+\/i?$/s.test(text))
    return call.note(`The text was taken as words. For a regular expression, use ${call.name('match', 'regex')}.`);
  if (match === 'reading' && /\[\[[^[\]|]*\||\{\{|<ref\b/.test(text))
    return call.note(
      `The text has wiki markup, which no reading text has. To find it, use ${call.name('match', 'source')}.`,
    );
  const symbols = new Set(text.match(SYMBOLS));
  if (symbols.size === 0 && !text.includes('[')) return;
  const { terms, marks } = new CopiedPhrase(text, tokenizer);
  if (terms.length > FEW_WORDS) return;
  const dropped = [...symbols, ...(match === 'source' ? [] : marks)];
  if (dropped.length > 0)
    call.note(
      `Only the words were looked for, without ${dropped.join(' ')}. To keep all, use ${call.name('match', 'exact')}.`,
    );
}
