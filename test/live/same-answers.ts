import assert from 'node:assert/strict';
import { buildDumps, withIndex } from '../support/build.js';

const QUERIES = ['apple', 'secret', '"green apple"', 'pear OR plum', 'intitle:apple', 'café'];

function answersOf(out) {
  return withIndex(out, (index) => {
    const { pages, versions, unknownTexts, tokens, terms } = index.stats();
    const histories = [...index.pagesAll()].map((page) => {
      const { pageId, title, namespace, versions } = index.history(page.title);
      const texts = versions.map(({ revisionId, unknown }) => (unknown ? null : index.revision(revisionId).text));
      return { pageId, title, namespace, redirectsTo: page.redirectsTo, versions, texts };
    });
    const hits = QUERIES.map((query) =>
      index.search(query, { limit: 50 }).hits.map((hit) => [hit.title, hit.revisionId, hit.score.toFixed(7)]),
    );
    return { histories, counts: { pages, versions, unknownTexts, tokens, terms }, hits };
  });
}

export function assertSameAnswers(out, expected) {
  assert.deepEqual(answersOf(out), answersOf(expected));
}

/** The index must answer as one that is built from the wiki's own full dump. */
export async function assertSameAsDump(out, wiki, options = {}) {
  assertSameAnswers(out, (await buildDumps([await wiki.dump()], options)).out);
}
