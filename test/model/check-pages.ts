import assert from 'node:assert/strict';
import { asking } from './check-search.js';
import { timestampOf } from './random-wiki.js';

/** The same objects, with only the fields that the expected ones have. */
export function assertFields(actual, expected) {
  const trimmed = actual.map((item, i) =>
    Object.fromEntries(Object.keys(expected[i] ?? item).map((key) => [key, item[key]])),
  );
  assert.deepEqual(trimmed, expected);
}

export function credit({ id, time, contributor, comment }) {
  return { revisionId: id, timestamp: timestampOf(time), contributor, comment };
}

export function checkHistory(random, page, index) {
  let length = 0;
  const versions = page.versions.map((version) => {
    const tokens = version.tokens?.length ?? null;
    const change = tokens === null ? null : tokens - length;
    length = tokens ?? length;
    const { minor, reverted, restores } = version;
    const revertsTo = page.versions[restores]?.id ?? null;
    return { ...credit(version), minor, tokens, change, unknown: tokens === null, reverted, revertsTo };
  });
  asking(page.title, () => {
    const history = index.history(random.pick([page.id, page.title]));
    assertFields(
      [history],
      [{ pageId: page.id, title: page.title, namespace: page.namespace, total: versions.length }],
    );
    assertFields(history.versions, versions);
    const [offset, limit] = random.list(2, () => random.int(0, versions.length + 1));
    assert.deepEqual(
      index.history(page.id, { offset, limit }).versions,
      history.versions.slice(offset, offset + limit),
    );
  });
}

export function checkTexts(random, { id, title, versions }, index) {
  versions.forEach((version, i) => {
    const neighbours = { previousId: versions[i - 1]?.id ?? null, nextId: versions[i + 1]?.id ?? null };
    assertFields(
      [index.revision(version.id)],
      [{ pageId: id, title, ...credit(version), ...neighbours, text: version.text }],
    );
  });
  assert.equal(index.revision({ page: title }).revisionId, versions.at(-1).id);
  const time = random.pick(versions).time - random.int(0, 1);
  const live = versions.findLast((version) => version.time <= time);
  const find = () => index.revision({ page: id, at: timestampOf(time) }).revisionId;
  if (live) assert.equal(find(), live.id);
  else assert.throws(find, { code: 'NOT_FOUND' });
}

export function spell(parts, without) {
  return parts.map(({ kind, text }) => (kind === without ? '' : text)).join('');
}

export function checkDiff(random, wiki, index) {
  const { known } = random.pick(wiki.pages.filter((page) => page.known.length > 0));
  const number = random.int(0, known.length - 1);
  const to = known[number];
  const isOneEdit = random.chance(0.7);
  const from = isOneEdit ? known[number - 1] : random.pick(wiki.known);
  const diff = isOneEdit ? index.diff(to.id) : index.diff(from.id, to.id);
  assert.deepEqual(
    [diff.from?.revisionId, diff.to.revisionId, spell(diff.parts, 'added'), spell(diff.parts, 'removed')],
    [from?.id, to.id, from?.text ?? '', to.text],
  );
}
