import type { Arguments } from '../arguments/arguments.js';
import type { Notes } from '../terminal/notes.js';

export const SYNTAX_HELP =
  '`a b` needs both words, `"a b"` is a phrase, `a OR b` needs either, `-a` or `NOT a` excludes, and brackets group. ' +
  'There are also `anarch*`, `"a b"~3`, `exact:"C++"`, `reads:"a b"`, `insource:/regex/`, `intitle:`, `prefix:`, ' +
  '`hastemplate:`, `incategory:` and `linksto:`.';

/** The folder and the query. A shell takes the quotes off `DIR "a b" c`, which leaves no phrase. */
export function directoryAndQuery(args: Arguments): [string, string] {
  const words = args.positionals.slice(1);
  const unquoted =
    words.length > 1 ? words.find((word) => /^-?(?:[a-z]+:)?[^\s"“(/]+(?: [^\s"“]+)+$/.test(word)) : undefined;
  if (unquoted !== undefined) {
    const phrase = unquoted.replace(/^(-?(?:[a-z]+:)?)(.*)/, '$1"$2"');
    args.notes.add(
      `The shell took the quotes off ${phrase}, so these are separate words. For a phrase, write '${phrase}'.`,
    );
  }
  return args.directoryAndText('QUERY');
}

/** `exact:"a b"` arrives from a shell as `exact:a b`. That is also a fair query, so it gets a note only if it finds nothing. */
export function noteIfValueWasCut(query: string, hasHits: boolean, notes: Notes): void {
  const [, keyword, first, rest] =
    /^(reads|exact|hastemplate|incategory|linksto):([^\s"“]+)((?: [^\s":]+)+)$/.exec(query) ?? [];
  // Nobody needs `reads:` for one word.
  if (!keyword || (hasHits && keyword !== 'reads') || / (?:-|(?:AND|OR|NOT) )/.test(rest)) return;
  notes.add(
    `${keyword}: took only "${first}". For all the words, write '${keyword}:"${first}${rest}"', with both kinds of quotes.`,
  );
}
