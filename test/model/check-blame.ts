import assert from 'node:assert/strict';
import { assertFields, credit } from './check-pages.js';
import { asking } from './check-search.js';
import { randomFilter, randomPhrase } from './random-questions.js';

export function checkBlame(random, wiki, index) {
  const { text, terms } = randomPhrase(random, random.pick(wiki.known), random.skewed(1, 30));
  const filter = { ...randomFilter(random, wiki), match: 'source' };
  const pages = wiki.filtered(filter).flatMap((page) => {
    const heading = { pageId: page.id, title: page.title };
    const changes = wiki.blame(terms, page).map(({ version, ...counts }) => ({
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
      const removals = own.filter(({ after, reverted }) => after === 0 && !reverted);
      assert.deepEqual([firstAdded, lastRemoved], [own[0], removals.at(-1) ?? null]);
    }
    assert.deepEqual(
      [...index.blameAll(text, filter)].flatMap((page) => page.changes),
      all.changes,
    );
    const some = index.blame(text, { ...filter, limit });
    assert.deepEqual([some.changes, some.truncated], [all.changes.slice(0, limit), limit < changes.length]);
  });
}
