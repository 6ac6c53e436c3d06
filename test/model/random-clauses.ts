// Random clauses of every kind. Each is drawn from a version, so that most are true of it.
import * as naive from './naive-clauses.js';
import { naiveTokens, naiveWords } from './naive-tokens.js';

/** Words that follow each other in the version, or now and then words that do so nowhere. */
export function randomPhrase(random, version, length) {
  const words = naiveWords(version?.text ?? '');
  const start = random.int(0, Math.max(0, words.length - length));
  const chosen = words.slice(start, start + length);
  if (chosen.length === 0 || random.chance(0.04)) chosen.push(random.pick(['the', 'of', 'absent']));
  if (random.chance(0.05)) chosen.reverse();
  const text = chosen.join(random.pick([' ', '-', ', ']));
  return { text, terms: naiveTokens(text) };
}

export function phraseClause(random, version, length) {
  const { text, terms } = randomPhrase(random, version, length);
  return naive.phrase(/\s|^OR$/.test(text) || random.chance(0.1) ? `"${text}"` : text, terms);
}

function nearClause(random, version) {
  const words = naiveWords(randomPhrase(random, version, 7).text);
  const text = words.filter((_, i) => i === 0 || random.chance(0.4)).join(' ');
  const slop = random.skewed(0, 40);
  return naive.phrase(`"${text}"~${slop}`, naiveTokens(text), slop);
}

function wildcardClause(random, version) {
  const [term] = randomPhrase(random, version, 1).terms;
  // Only such parts are sure to be typed as they are folded.
  const letters = /^[a-z\dа-я\p{Ideographic}]+$/u.test(term) ? [...term] : ['o', 'f'];
  const [head, tail] = [random.int(1, letters.length), random.int(1, letters.length)];
  const [start, end] = [letters.slice(0, head).join(''), letters.slice(-tail).join('')];
  const parts = random.pick([
    [start, ''],
    ['', end],
    ['', start.slice(-2), ''],
    letters.length > 1 ? [letters[0], end] : [term, ''],
  ]);
  return naive.wildcard(parts.join('*'), parts);
}

/** Any characters in a row, so also half a word or half a reference. */
export function randomStretch(random, text, most = 40) {
  const characters = [...(text || 'the')];
  const start = random.int(0, characters.length - 1);
  return characters.slice(start, start + random.skewed(1, most));
}

/** Written in what JavaScript and RE2 have in common. */
export function randomRegex(random, text) {
  const stretch = () => randomStretch(random, text).join('').split('\n').find(Boolean) ?? 'a';
  // The model backtracks, so a branch with many repetitions could take it minutes.
  let loosenings = 0;
  const loosened = (character) => {
    const plain = naive.escaped(character);
    if (random.chance(0.85) || loosenings++ >= 3) return plain;
    const kind = /\d/.test(character)
      ? '[0-9]'
      : /[a-z]/.test(character)
        ? '[a-z]'
        : /[ _]/.test(character)
          ? '[ _]'
          : '[^ ]';
    return random.pick([
      ...[kind, `${kind}+`, `${kind}*`, `${kind}{1,3}`, '.', '.*?', `${plain}?`, `${plain}+`, `${plain}x*`],
      ...[
        `(${plain}|${naive.escaped(stretch())})`,
        `(?:${plain}|QJ)+`,
        /\p{L}/u.test(character) ? `[${character}E]` : plain,
      ],
    ]);
  };
  const branch = () => {
    loosenings = 0;
    return [...stretch()].map(loosened).join('');
  };
  const body = random.list(random.pick([1, 1, 1, 2, 12]), branch).join('|');
  const source = random.pick([body, body, body, body, `^(?:${body})`, `(?:${body})$`, `(${body}) ?`, '^$']);
  return naive.regex(source, random.chance(0.3) ? 'i' : '');
}

function linkClause(random, { text }) {
  const [, opener = '[[', title = 'absent'] =
    random.pick([...text.matchAll(/(\{\{|\[\[)([a-z][a-z\d ]*)(?=\||\}\}|\]\])/g)]) ?? [];
  return naive.link(opener === '{{' ? 'hastemplate' : random.pick(['linksto', 'linksto', 'incategory']), title);
}

function titleClause(random, _, page) {
  const title = { text: naive.nameOf(page) };
  return naive.inTitle(random.pick([nearClause, wildcardClause, () => randomRegex(random, title.text)])(random, title));
}

function readsClause(random, version, _, { read }) {
  const words = read(version.text).filter((word) => /^[a-z\d]+$/.test(word));
  return naive.reads(randomPhrase(random, { text: words.join(' ') }, random.int(2, 4)), read);
}

const KINDS = [
  readsClause,
  (random, version) => phraseClause(random, version, 1),
  (random, version) => phraseClause(random, version, random.skewed(1, 8)),
  nearClause,
  wildcardClause,
  (random, { text }) => naive.exact(randomStretch(random, text).join('')),
  (random, { text }) => randomRegex(random, text),
  linkClause,
  titleClause,
];

/** A clause that needs something, of any kind and nested up to this depth. */
export function randomClause(
  random,
  wiki,
  depth,
  page = random.pick(wiki.pages.filter(({ known }) => known.length > 0)),
  version = random.pick(page.known),
) {
  if (depth === 0 || random.chance(0.3)) return random.pick(KINDS)(random, version, page, wiki);
  const own = () => randomClause(random, wiki, depth - 1, page, version);
  const other = () => randomClause(random, wiki, depth - 1);
  const unwanted = () => naive.not(random.pick(['-', 'NOT ']), other());
  const [word, more] = random.pick([
    ['OR', other],
    ['', own],
    ['AND', own],
    [random.pick(['', 'AND']), unwanted],
    ['', () => naive.bracketed(naive.joined('OR', [unwanted(), other()]))],
  ]);
  return naive.bracketed(naive.joined(word, random.shuffled([own(), ...random.list(random.int(1, 2), more)])));
}
