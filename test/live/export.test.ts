import assert from 'node:assert/strict';
import { buildDumps, withIndex } from '../support/build.js';
import { buildFrom } from './fetching.js';
import { assertSameAnswers } from './same-answers.js';
import { oldPages, ScratchWiki, testsOnWiki } from './scratch-wiki.js';

/** What an import keeps: it gives new ids, and marks the names of users as another wiki's. */
function contentsOf(out) {
  return withIndex(out, (index) =>
    [...index.pagesAll()].map(({ title, redirectsTo }) => ({
      title,
      redirectsTo,
      versions: index.history(title).versions.map(({ revisionId, timestamp, contributor, comment, minor }) => {
        const { text } = index.revision(revisionId);
        return { timestamp, contributor: contributor.replace(/^imported>/, ''), comment, minor, text };
      }),
    })),
  );
}

testsOnWiki('en')('MediaWiki imports an export, and an index of the export answers as the first did', async (wiki) => {
  await wiki.importDump(oldPages({ Apple: ['apple', 'green apple', '', 'apple'], 'Talk:Apple': ['pear?'] }));
  await wiki.edit('Pear & plum', '<b>"café"</b> &amp; ]]> \u{1F350}\n\n\tpear', { minor: 1 });
  await wiki.edit('Malus', '#REDIRECT [[Apple]]');
  await wiki.edit('Data', '{"fruit":"caf\\u00e9"}', { contentmodel: 'json' });
  await wiki.api({ action: 'delete', title: 'Main Page' });
  const first = await buildFrom(wiki.url);
  const xml = withIndex(first, (index) => [...index.exportXml()].join(''));
  assertSameAnswers((await buildDumps([xml])).out, first);

  const other = await new ScratchWiki().start('en');
  await other.api({ action: 'delete', title: 'Main Page' });
  await other.importDump(xml);
  const dump = await other.dump();
  assert.deepEqual(contentsOf((await buildDumps([dump])).out), contentsOf(first));
  assert.match(dump, /<model>json<\/model>/);
});
