import assert from 'node:assert/strict';
import { addressOf, RULE_2 } from '@vedic/common';
import { document, timeOf } from '../input/dumps.js';
import { naiveTokens } from '../model/naive-tokens.js';
import { buildDumps, withIndex } from '../support/build.js';
import { property } from '../support/seeded.js';
import { escape, withSegment } from './stored.js';

const NAMES = [
  'Ada',
  'ADA',
  'ada',
  'Adá',
  'Ada b',
  'Ada_b',
  'Ada  b',
  'Ada ',
  '1x',
  'A:b',
  'Юля',
  'юля',
  '~',
  '1.2.3.xxx',
];
const ADDRESSES = [
  '10.0.0.9',
  '10.0.0.10',
  '10.0.1.0',
  '9.255.255.255',
  '2001:DB8::1',
  '2001:db8:0:0:0:0:0:1',
  'fe80::2',
];
const WORDS = ['rv', 'RV', 'typo', 'Straße', 'strasse', '&amp;', '无政府', 'typos', 'x'.repeat(70), '/*'];
const STEMS = ['', 'List of ', 'List_of_é', 'List of è', `${'long '.repeat(20)}`];

function randomWiki(random) {
  const words = () => random.list(random.int(0, 3), () => random.pick([...WORDS, `w${random.int(0, 600)}`])).join(' ');
  let id = 0;
  return random.list(random.int(140, 300), (number) => ({
    id: number + 1,
    title: `${random.pick(STEMS)}${words()} ${number}`.trim(),
    edits: random
      .list(random.skewed(1, 12), () => ({ hour: random.int(0, 9999), id: ++id }))
      .sort((a, b) => a.hour - b.hour)
      .map((edit) => ({
        ...edit,
        user: random.pick(['Ada', random.pick(NAMES), random.pick(ADDRESSES)]),
        summary: words(),
      })),
  }));
}

function dumpOf(pages) {
  const revision = ({ id, hour, user, summary }) =>
    `<revision><id>${id}</id><timestamp>${timeOf(hour)}</timestamp><contributor><username>${user}</username></contributor>` +
    `<comment>${escape(summary)}</comment><text>t${id}</text></revision>`;
  const page = ({ id, title, edits }) =>
    `<page><title>${escape(title)}</title><id>${id}</id>${edits.map(revision).join('')}</page>`;
  return document(pages.map(page).join(''));
}

const numbersWhere = (items, test) => items.flatMap((item, number) => (test(item) ? [number] : []));
const numbersIn = (lists) => lists.flatMap((list) => [...(list?.all() ?? [])]).sort((a, b) => a - b);

property('labels list the edits and pages that a scan finds, across shards, blocks and merges', 2, async (random) => {
  const pages = randomWiki(random);
  const edits = pages.flatMap((page) => page.edits);
  const tuning = {
    shardWeight: 60_000,
    groupWeight: 9000,
    blockBytes: 20_000,
    rangeWeight: 30_000,
    mergeWidth: 3,
    runVersions: 5,
  };
  const { out } = await buildDumps([dumpOf(pages)], {}, tuning);
  withIndex(out, (index) => index.verify());
  withSegment(out, ({ labels, versions, runs }) => {
    for (const name of NAMES) {
      const alike = edits.map(({ user }) => user).filter((user) => RULE_2.titleKey(user) === RULE_2.titleKey(name));
      const found = labels.contributors(name);
      assert.deepEqual(found.map((each) => each.name).sort(), [...new Set(alike)].sort());
      for (const each of found)
        assert.deepEqual(
          numbersIn([each.list]),
          numbersWhere(edits, ({ user }) => user === each.name),
        );
    }
    for (const ends of [
      ['10.0.0.0', '10.0.0.255'],
      ['0.0.0.0', '10.0.0.9'],
      ['2001:db8::', '2001:db8::1'],
      ['::', 'ffff::'],
    ]) {
      const [first, last] = ends.map(addressOf);
      const isInRange = (address) =>
        address?.length === first.length && Buffer.compare(first, address) <= 0 && Buffer.compare(address, last) <= 0;
      const lists = [...labels.addresses(first, last)].map(({ list }) => list);
      assert.deepEqual(
        numbersIn(lists),
        numbersWhere(edits, ({ user }) => isInRange(addressOf(user))),
      );
    }

    const summaries = edits.map(({ summary }) => naiveTokens(summary));
    for (const term of new Set([...summaries.flat(), 'absent']))
      assert.deepEqual(
        numbersIn([labels.summaryWord(term)]),
        numbersWhere(summaries, (terms) => terms.includes(term)),
      );
    assert.deepEqual(
      [...labels.summaryWords('typ')].map(({ term }) => term),
      ['typo', 'typos'],
    );
    const titles = pages.map(({ title }) => naiveTokens(title));
    for (const term of new Set(titles.flat())) {
      const found = numbersIn([labels.titleWord(term)]).map((run) => [
        runs.timeline(run).part,
        runs.timeline(run).title,
      ]);
      assert.deepEqual(
        found,
        pages.filter((_, number) => titles[number].includes(term)).map(({ title }) => [0, title]),
      );
    }

    const chunks = labels
      .contributors('Ada')
      .find(({ name }) => name === 'Ada')
      .list.chunks();
    assert.ok(chunks.length > 1);
    for (const chunk of chunks) {
      const times = [...chunk.read()].map((edit) => Date.parse(timeOf(edits[edit].hour)) / 1000);
      assert.deepEqual([chunk.oldest, chunk.newest], [Math.min(...times), Math.max(...times)]);
    }
    edits.forEach(({ id }, edit) => {
      assert.equal(versions.revisionId(edit), id);
      assert.ok(runs.timeline(versions.runOf(edit)).revisionIds.includes(id));
    });
  });
});
