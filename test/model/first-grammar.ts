// The query language of the first release, as a model: words, phrases, OR and a minus.
const QUOTES = '"“”„‟«»＂「」';
const CLAUSE = new RegExp(`(-?)(?:[${QUOTES}]([^${QUOTES}]*)([${QUOTES}]?)|([^\\s${QUOTES}]+))`, 'g');

/** All the groups must match, each through any of its phrases. Null where that release refused the query. */
export function parseAsAtFirst(text, rule) {
  const query = { groups: [], excluded: [] };
  let isAfterOr = false;
  let canJoin = false;
  for (const [whole, minus, quoted, closer, bare] of text.matchAll(CLAUSE)) {
    if (whole === 'OR') {
      if (!canJoin) return null;
      [isAfterOr, canJoin] = [true, false];
      continue;
    }
    if (closer === '') return null;
    const phrase = rule.tokenize(quoted ?? bare);
    if (phrase.length === 0) continue;
    if (minus && isAfterOr) return null;
    if (minus) query.excluded.push(phrase);
    else if (isAfterOr) query.groups.at(-1).push(phrase);
    else query.groups.push([phrase]);
    [isAfterOr, canJoin] = [false, !minus];
  }
  return isAfterOr || query.groups.length === 0 ? null : query;
}
