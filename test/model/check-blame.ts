import assert from 'node:assert/strict';
import { assertFields, credit } from './check-pages.js';
import { asking } from './check-search.js';
import { startsOf } from './naive-tokens.js';
import { randomFilter, randomPhrase } from './random-questions.js';
import { readingTokens } from './reading-tokens.js';

function changesOf(index, page, terms, match) {
  const counts = page.known.map((version) => {
    const inSource = match === 'reading' ? 0 : startsOf(terms, version.tokens).length;
    if (match === 'source') return inSource;
    version.readingTokens ??= readingTokens(index, version.text);
    return Math.max(inSource, startsOf(terms, version.readingTokens).length);
  });
  return page.known
    .map((version, i) => ({ version, before: counts[i - 1] ?? 0, after: counts[i] }))
    .filter(({ before, after }) => before !== after);
}

/** Removals of the last copy that were neither reverted nor put back within the hour. */
function lastingRemovals(changes) {
  return changes.filter(({ after, reverted, timestamp }, i) => {
    const back = changes.slice(i).find((change) => change.after > 0 && !change.reverted);
    return after === 0 && !reverted && !(back && Date.parse(back.timestamp) - Date.parse(timestamp) < 3_600_000);
  });
}

export function checkBlame(random, wiki, index) {
  const { text, terms } = randomPhrase(random, random.pick(wiki.known), random.skewed(1, 30));
  const filter = { ...randomFilter(random, wiki), match: random.pick(['source', 'source', 'reading', undefined]) };
  const pages = wiki.filtered(filter).flatMap((page) => {
    const heading = { pageId: page.id, title: page.title };
    const changes = changesOf(index, page, terms, filter.match).map(({ version, ...counts }) => ({
      ...heading,
      ...credit(version),
      ...counts,
      reverted: version.reverted,
      revert: version.revert,
    }));
    return changes.length > 0 ? [{ ...heading, changes }] : [];
  });
  const changes = pages.flatMap((page) => page.changes);
  const limit = random.pick([changes.length, random.int(0, changes.length)]);
  asking([text, filter, limit], () => {
    const all = index.blame(text, filter);
    assertFields(all.changes, changes);
    assertFields(
      all.pages,
      pages.map(({ pageId, title, changes }) => ({ pageId, title, copiesNow: changes.at(-1).after })),
    );
    for (const { pageId, firstAdded, lastRemoved } of all.pages) {
      const own = all.changes.filter((change) => change.pageId === pageId);
      assert.deepEqual([firstAdded, lastRemoved], [own[0], lastingRemovals(own).at(-1) ?? null]);
    }
    assert.deepEqual(
      [...index.blameAll(text, filter)].flatMap((page) => page.changes),
      all.changes,
    );
    const some = index.blame(text, { ...filter, limit });
    assert.deepEqual([some.changes, some.truncated], [all.changes.slice(0, limit), limit < changes.length]);
  });
}
