import assert from 'node:assert/strict';
import { naiveTokens, startsOf } from './naive-tokens.js';
import { randomFilter, randomNestedQuery, randomQuery, randomScope } from './random-questions.js';
import { timestampOf } from './random-wiki.js';
import { readingTokens } from './reading-tokens.js';

/** Somewhere in the version stands the snippet, and just its highlighted characters are part of a match there. */
function checkCharacters({ text, highlights }, matches, version) {
  const isMatch = new Uint8Array(version.text.length);
  for (const match of matches) isMatch.fill(1, match.start, match.start + match.text.length);
  const marked = new Uint8Array(text.length);
  for (const [start, end] of highlights) marked.fill(1, start, end);
  const [core, lead] = [text.replace(/^…|…$/g, ''), Number(text.startsWith('…'))];
  const fits = (start) => core.split('').every((_, i) => isMatch[start + i] === marked[lead + i]);
  let start = version.text.indexOf(core);
  while (start >= 0 && !fits(start)) start = version.text.indexOf(core, start + 1);
  assert.ok(start >= 0, `${JSON.stringify(highlights)} are not the matches in ${JSON.stringify(text)}`);
}

function checkSnippet({ text, highlights }, query, version) {
  for (const piece of text.split('…')) assert.ok(version.text.includes(piece), `"${piece}" is not in the text`);
  const positions = query.leaves.flatMap((leaf) => leaf.tokensOf?.(version) ?? []);
  const matches = query.leaves.flatMap((leaf) => leaf.matchesOf?.(version) ?? []);
  if (positions.length > 0 ? matches.length === 0 : matches.length > 0 && matches.every(({ text }) => text !== ''))
    assert.ok(highlights.length > 0, 'nothing is highlighted');
  const shown = highlights.map(([start, end], i) => {
    assert.ok(start >= (highlights[i - 1]?.[1] ?? 0) && start < end && end <= text.length);
    return text.slice(start, end);
  });
  // A cut inside a long word or a long stretch of markup leaves tokens that the version does not have.
  if (/.….|\p{L}{160}…|[^\p{L}\d]{50}…$/su.test(text) || highlights.length >= 200) return;
  if (query.leaves.some(({ isAsRead }) => isAsRead)) return;
  if (matches.length > 0) return positions.length > 0 || checkCharacters({ text, highlights }, matches, version);

  // Somewhere in the version stand the snippet's tokens, and just the highlighted ones are part of a match there.
  const isMatch = version.tokens.map(() => false);
  for (const position of positions) isMatch[position] = true;
  const marked = highlights.flatMap(([start], i) => [
    ...naiveTokens(text.slice(highlights[i - 1]?.[1] ?? 0, start)).map(() => false),
    ...naiveTokens(shown[i]).map(() => true),
  ]);
  const tokens = naiveTokens(text);
  const fits = (start) => tokens.every((_, i) => isMatch[start + i] === (marked[i] ?? false));
  assert.ok(
    tokens.length === 0 || startsOf(tokens, version.tokens).some(fits),
    `${JSON.stringify(shown)} are not the matches in "${text}"`,
  );
}

function checkHits(wiki, query, options, actual, expected) {
  assert.deepEqual(
    actual.map((hit) => [hit.pageId, hit.title, hit.namespace, hit.revisionId, hit.timestamp, hit.firstMatch]),
    expected.map(({ page, version, firstMatch }) => [
      ...[page.id, page.title, page.namespace, version.id, timestampOf(version.time)],
      options.sort === 'score' ? undefined : timestampOf(firstMatch),
    ]),
  );
  actual.forEach((hit, i) => {
    const { page, version, bm25, score } = expected[i];
    assert.ok(Math.abs(hit.bm25 - bm25) < 1e-9, `hit ${i} has bm25 ${hit.bm25}, not ${bm25}`);
    assert.ok(Math.abs(hit.score - score) < 1e-9, `hit ${i} has score ${hit.score}, not ${score}`);
    if (!options.snippets) return assert.equal(hit.snippet, undefined);
    const periods = wiki.periods(query, page);
    assert.deepEqual(
      [hit.periods, hit.matchesNow, hit.contributor, hit.comment, hit.reverted],
      [periods, periods.at(-1).to === null, version.contributor, version.comment, version.reverted],
    );
    checkSnippet(hit.snippet, query, version);
  });
}

/** Adds the question to the message of a failed check. */
export function asking(question, check) {
  try {
    return check();
  } catch (cause) {
    throw new Error(`Wrong answer to ${JSON.stringify(question)}`, { cause });
  }
}

function anyQuery(random, wiki, index) {
  // What a text reads as is tested apart, against MediaWiki.
  const read = (text) => readingTokens(index, text);
  return random.chance(0.5) ? randomNestedQuery(random, { pages: wiki.pages, read }) : randomQuery(random, wiki);
}

function randomSelection(random, wiki) {
  return { ...randomFilter(random, wiki), skipReverted: random.chance(0.2), gone: random.chance(0.1) };
}

function checkMatches(wiki, index, query, options, span) {
  const inAnyOrder = (rows) => rows.map((row) => JSON.stringify(row)).sort();
  const rows = Array.from(index.matchesAll(query.text, options), ({ pageId, text, added, removed }) => [
    pageId,
    text,
    added.revisionId,
    removed?.revisionId ?? null,
  ]);
  assert.deepEqual(inAnyOrder(rows), inAnyOrder(wiki.matches(query, span, options)));
  assert.ok(rows.every(([pageId], i) => i === 0 || pageId >= rows[i - 1][0]));
}

/** Asks one random query in every way, and returns what it met on the way. */
export function checkSearch(random, wiki, index, searchInPasses) {
  const query = anyQuery(random, wiki, index);
  const { scope, span } = randomScope(random, wiki);
  const selection = { ...scope, ...randomSelection(random, wiki) };
  if (query.leaves.some(({ matchesOf }) => matchesOf))
    asking([query.text, selection], () => checkMatches(wiki, index, query, selection, span));
  const options = {
    ...selection,
    rerank: random.pick([undefined, 0, 0, 1, 3, 1000]),
    sort: random.pick(['score', 'score', 'score', 'oldest', 'newest']),
  };
  const { hits, isCloseCall } = wiki.search(query, span, options);
  let wasPruned = false;
  const checkSlice = (more, actual) => {
    const { offset = 0, limit = Infinity } = more;
    const expected = hits.slice(offset, offset + limit);
    assert.equal(actual.length, expected.length);
    // Equal scores from different counts may come out in either order.
    const isSame = actual.every(({ revisionId }, i) => revisionId === expected[i].version.id);
    if (isSame || !isCloseCall) checkHits(wiki, query, { ...options, ...more }, actual, expected);
  };
  const ask = (more) =>
    asking([query.text, options, more], () => {
      const { total, totalIsExact, hits: actual } = index.search(query.text, { ...options, ...more });
      checkSlice(more, actual);
      if (more.count) assert.ok(totalIsExact);
      if (totalIsExact) assert.equal(total, hits.length);
      else assert.ok(total <= hits.length && total >= Math.min(hits.length, (more.offset ?? 0) + more.limit));
      wasPruned ||= total < hits.length;
    });

  const limit = random.skewed(1, 12);
  ask({ limit, count: true, snippets: true });
  ask({ limit: 0, count: random.chance(0.5) });
  for (let offset = 0; offset <= Math.min(hits.length, 3 * limit); offset += limit) ask({ limit, offset });
  const more = { offset: random.pick([0, random.int(0, hits.length + 1)]), snippets: random.chance(0.1) };
  const passHits = random.int(1 + (hits.length >> 3), hits.length + 1);
  asking([query.text, options, more, { passHits }], () => {
    checkSlice(more, [...index.searchAll(query.text, { ...options, ...more })]);
    checkSlice(more, [...searchInPasses(query.text, { ...options, ...more }, passHits)]);
  });
  return { hits: hits.length, wasPruned };
}

export function checkTrend(random, wiki, index) {
  const query = anyQuery(random, wiki, index);
  const options = {
    ...randomFilter(random, wiki),
    by: random.pick(['month', 'year']),
    occurrences: random.chance(0.5),
    skipReverted: random.chance(0.2),
  };
  asking([query.text, options], () => {
    const { by, points } = index.trend(query.text, options);
    assert.deepEqual({ by, points }, { by: options.by, points: wiki.trend(query, options) });
  });
}
