// Questions about a random wiki, each in two forms: as a user types it, and as the model takes it.
import { joined, not, prefix } from './naive-clauses.js';
import { phraseClause, randomClause } from './random-clauses.js';
import { timestampOf } from './random-wiki.js';

export { randomPhrase } from './random-clauses.js';

/** Of words and phrases. `singleWords` is the share that are no phrase. Each gets one of `choices` more, joined by OR. */
export function randomQuery(random, wiki, singleWords = 0.65, choices = [0, 0, 0, 1, 1, 4]) {
  const source = random.pick(wiki.known);
  const clause = (version) => phraseClause(random, version, random.chance(singleWords) ? 1 : random.skewed(2, 40));
  const other = () => clause(random.pick(wiki.known));
  const groups = random.list(random.skewed(1, 4), () =>
    joined('OR', random.shuffled([clause(source), ...random.list(random.pick(choices), other)])),
  );
  const excluded = random.list(random.pick([0, 0, 0, 1, 2]), () => not('-', other()));
  return joined('', random.shuffled([...groups, ...excluded]));
}

/** Of every kind of clause. */
export function randomNestedQuery(random, wiki) {
  const query = randomClause(random, wiki, random.int(0, 3));
  return random.chance(0.1) ? joined('', [query, prefix(random.pick(wiki.pages), random.int(1, 6))]) : query;
}

/** A date near an edit, of any precision, with the first and last second that it names. */
function randomDate(random, wiki) {
  const text = timestampOf(random.pick(wiki.times) + random.pick([0, 0, -1, 1])).slice(
    0,
    random.pick([4, 7, 10, 20, 20, 20]),
  );
  const first = Date.parse(text) / 1000;
  const [year, month = 12] = text.split('-').map(Number);
  const next = text.length <= 7 ? Date.UTC(year, month) / 1000 : first + (text.length === 10 ? 86400 : 1);
  return { text, first, last: next - 1 };
}

export function randomScope(random, wiki) {
  const [a, b] = random.list(2, () => randomDate(random, wiki)).sort((x, y) => x.first - y.first);
  return random.pick([
    { scope: {}, span: {} },
    { scope: {}, span: {} },
    { scope: { latest: true }, span: { start: Infinity } },
    { scope: { at: b.text }, span: { start: b.last, end: b.last } },
    { scope: { from: a.text }, span: { start: a.first } },
    { scope: { to: b.text }, span: { end: b.last } },
    { scope: { from: a.text, to: b.text }, span: { start: a.first, end: b.last } },
  ]);
}

export function randomFilter(random, wiki) {
  const { id, title } = random.pick(wiki.pages);
  return {
    ...(random.chance(0.15) && { namespaces: random.pick([[0], [1, 3000], [4, 0], [7]]) }),
    ...(random.chance(0.1) && { page: random.pick([id, title]) }),
  };
}
