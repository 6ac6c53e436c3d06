import type { Arguments } from '../arguments/arguments.js';

export const SYNTAX_HELP =
  'a b needs both words, "a b" is a phrase, a OR b needs either, -a or NOT a excludes, and (brackets) group. ' +
  'There are also anarch*, "a b"~3, exact:"C++", reads:"a b", insource:/regex/, intitle:, prefix:, hastemplate:, ' +
  'incategory: and linksto:.';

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
