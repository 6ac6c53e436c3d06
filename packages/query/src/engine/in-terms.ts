// Matches in a short list of terms, such as a title's or a summary's.

/** Whether a term is made of these parts in order, with anything between them. */
export function fitsWildcard(term: string, parts: readonly string[]): boolean {
  if (!term.startsWith(parts[0])) return false;
  let at = parts[0].length;
  // Taking each inner part at its first chance leaves the most room for the rest.
  for (let i = 1; i < parts.length - 1; i++) {
    at = term.indexOf(parts[i], at);
    if (at < 0) return false;
    at += parts[i].length;
  }
  return term.endsWith(parts.at(-1)!) && at + parts.at(-1)!.length <= term.length;
}

export function hasPhrase(words: readonly string[], { terms, slop }: { terms: string[]; slop: number }): boolean {
  return words.some((word, first) => {
    if (word !== terms[0]) return false;
    let last = first;
    for (let i = 1; i < terms.length && last >= 0; i++) last = words.indexOf(terms[i], last + 1);
    return last >= 0 && last - first < terms.length + slop;
  });
}
