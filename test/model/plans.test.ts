// The engine on plans of every shape, without the query language, against a scan of each version's tokens.
import assert from 'node:assert/strict';
import { END, MAX_TOKEN_CODE_POINTS } from '@vedic/common';
import { Call } from '../../packages/query/src/request/call.js';
import { Snapshot } from '../../packages/segment/src/snapshot.js';
import { Matcher } from '../../packages/query/src/engine/matcher.js';
import { Vocabulary } from '../../packages/query/src/engine/vocabulary.js';
import { property } from '../support/seeded.js';
import { buildPages, randomFormat } from './check-build.js';
import { naiveTokens } from './naive-tokens.js';
import { randomPages } from './random-wiki.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

function startsPhrase({ terms, slop }, tokens, start) {
  let at = start;
  for (const term of terms.slice(1)) if ((at = tokens.indexOf(term, at + 1)) < 0) return false;
  return tokens[start] === terms[0] && at - start - (terms.length - 1) <= slop;
}

/** How often the clauses that match occur; null if the plan does not match. */
function occurrences(plan, tokens) {
  const some = (count) => (count > 0 ? count : null);
  if (plan.kind === 'phrase') return some(tokens.filter((_, start) => startsPhrase(plan, tokens, start)).length);
  if (plan.kind === 'not') return occurrences(plan.of, tokens) === null ? 0 : null;
  if (plan.kind === 'checked')
    return (!plan.needs || occurrences(plan.needs, tokens) !== null) && tokens.length % 3 > 0 ? 0 : null;
  if (plan.kind === 'wildcard') {
    const pattern = new RegExp(`^${plan.parts.join('.*')}$`, 'u');
    return some(
      tokens.filter((token) => pattern.test(token) || (plan.orCut && [...token].length >= MAX_TOKEN_CODE_POINTS))
        .length,
    );
  }
  const counts = plan.of.map((clause) => occurrences(clause, tokens));
  return counts[plan.kind === 'all' ? 'every' : 'some']((count) => count !== null) ? sum(counts) : null;
}

function randomPlan(random, texts, depth, check) {
  const tokens = random.pick(texts);
  const start = random.int(0, tokens.length - 1);
  const inner = () => randomPlan(random, texts, depth - 1, check);
  switch (random.int(0, depth > 0 ? 7 : 2)) {
    case 0:
    case 1: {
      const later = tokens.slice(start + 1, start + random.skewed(1, 60)).filter(() => random.chance(0.7));
      const terms = [tokens[start], ...later.slice(-random.skewed(1, 5))];
      return { kind: 'phrase', terms, slop: random.pick([0, 0, 1, 2, 5, 32, 33, 1e12]), scores: random.chance(0.5) };
    }
    case 2: {
      const letters = [...tokens[start]];
      const piece = (from, to) => (random.chance(0.6) ? letters.slice(from, to).join('') : '');
      const parts = [piece(0, 1), ...(random.chance(0.4) ? [piece(1, 2)] : []), piece(-1)];
      return { kind: 'wildcard', parts, orCut: parts[0] === '' && random.chance(0.3), scores: random.chance(0.5) };
    }
    case 3:
      return { kind: 'not', of: inner() };
    case 4:
      return { kind: 'checked', needs: random.chance(0.7) ? inner() : null, readsText: random.chance(0.5), check };
    default: {
      // A clause that stands twice in one group counts once.
      const of = new Map(
        random
          .list(random.int(0, 3), inner)
          .map((clause) => [JSON.stringify(clause.terms ?? clause.parts ?? clause), clause]),
      );
      return { kind: random.pick(['all', 'any']), of: [...of.values()] };
    }
  }
}

property('many plans at once, asked about runs in any order, match and count as a scan does', 4, async (random) => {
  const shapes = random.list(12, () => ({ versions: random.skewed(1, 70), words: random.skewed(5, 150) }));
  const { out } = await buildPages(random, randomPages(random, shapes), randomFormat(random), { runVersions: 50 });
  // Small caches make wildcards take many windows, and make a check push out what its query was reading.
  const snapshot = Snapshot.open(out, random.pick([0, 2000, 30_000, 1 << 24]));
  const [segment] = snapshot.segments;
  const runs = random.list(segment.runs.count, (run) =>
    segment.runs.timeline(run).parents.map((_, state) => naiveTokens(segment.texts.ofState(run, state).toString())),
  );
  const call = new Call(snapshot, {}, {});
  const busybody = new Matcher(call, segment, { kind: 'phrase', terms: ['of', 'the'], slop: 0, scores: false });
  const check = (_, run) => {
    runs.forEach((_, other) => other % 4 === run % 3 && busybody.matchAll(other));
    const states = new Int32Array(32);
    runs[run].forEach((tokens, state) => (states[state >> 5] |= (tokens.length % 3 > 0) << state));
    return states;
  };
  const texts = [['absent', 'the'], ...runs.flat().filter((tokens) => tokens.length > 0)];
  const matchers = random.list(60, () => {
    const vocabulary = new Vocabulary(call, random.pick([0, 1000]));
    return new Matcher(call, segment, randomPlan(random, texts, random.int(0, 3), check), vocabulary);
  });

  let matched = 0;
  for (let i = 0; i < 600; i++) {
    const matcher = matchers[Math.floor(i / 200) * 20 + random.int(0, 19)];
    const run = random.int(0, runs.length - 1);
    const expected = runs[run].map((tokens) => occurrences(matcher.plan, tokens));
    const isAny = expected.some((count) => count !== null);
    const question = `run ${run} of ${JSON.stringify(matcher.plan)}`;
    const target = random.int(0, run);
    const next = matcher.nextRun(target);
    assert.ok(next >= target && (isAny ? next <= run : next < runs.length || next === END), question);
    assert.equal(matcher.matchAll(run), isAny, question);
    assert.deepEqual(
      expected.map((_, state) => matcher.holds(state)),
      expected.map((count) => count !== null),
      question,
    );
    const counts = matcher.countCopies(run, expected.length);
    assert.deepEqual(counts && [...counts], isAny ? expected.map((count) => count ?? 0) : null, question);
    if (isAny) matched++;
  }
  assert.ok(matched > 60, 'few plans matched');
  snapshot.close();
});
