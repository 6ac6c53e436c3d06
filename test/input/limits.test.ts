import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { buildDumps, withIndex } from '../support/build.js';
import { APPLE, assertReads, assertRefused, document, folderOf, FRUIT, page, PEAR, revision } from './dumps.js';
import { PACK } from './pack.js';

const MIB = 2 ** 20;
const single = (text) => document(page(1, 'Apple', revision(1, text), revision(2, 'small')));

test('a revision of 64 MiB comes back byte for byte, at the lowest limit', async () => {
  const lines = Array.from({ length: 4096 }, (_, i) => `line ${i} é ${'-'.repeat(300)}`);
  const text = Buffer.alloc(64 * MIB, '.');
  for (let at = 0, i = 0; at < text.length - 400; i += 7) at += text.write(`${lines[i % 4096]}\n`, at);
  const [before, after] = single('|').split('|');
  const { out } = await buildDumps(
    [Buffer.concat([Buffer.from(before), text, Buffer.from(after)])],
    {},
    { maxRevisionBytes: 68 * MIB },
  );
  assert.ok(Buffer.from(withIndex(out, (index) => index.revision(1).text)).equals(text));
});

test('a revision beyond the limit is refused, naming its page and the way out', async () => {
  const message = /dump-0.xml, near byte \d+.*larger than the limit of 1 MiB.*--memory.*in page "Apple"/;
  const xml = single('word '.repeat(MIB));
  await assertRefused(xml, message, {}, { maxRevisionBytes: MIB, splitBytes: MIB });
  await assertRefused(await PACK.gz(xml), message, { salvage: true }, { maxRevisionBytes: MIB });
  await assertRefused(xml.slice(0, 4 * MIB), message, {}, { maxRevisionBytes: MIB });
});

test('an upload may be larger than any revision', () => {
  const upload = `<upload><contents>${'QUJD'.repeat(MIB)}</contents></upload></page>`;
  return assertReads(
    document(APPLE.replace('</page>', upload) + PEAR),
    FRUIT,
    [],
    {},
    { maxRevisionBytes: MIB, splitBytes: MIB },
  );
});

test('elements may nest 256 deep, and no deeper', async () => {
  const nested = (depth) => '<x>'.repeat(depth) + '</x>'.repeat(depth);
  for (const parent of ['</siteinfo>', '</page>', '</revision>', '</mediawiki>']) {
    const xml = (depth) => document(APPLE + PEAR).replace(parent, nested(depth) + parent);
    await assertReads(xml(256), FRUIT);
    await assertRefused(xml(257), /nested more than 256 deep/);
  }
});

test('no entity that a DTD declares is expanded, and no file that it names is read', async () => {
  const secret = pathToFileURL(path.join(folderOf({ secret: 'classified' }), 'secret'));
  const laughs = Array.from({ length: 9 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join('');
  const doctype = `<!DOCTYPE mediawiki SYSTEM "${secret}" [<!ENTITY e0 "ha">${laughs}<!ENTITY file SYSTEM "${secret}">]>`;
  await assertReads(doctype + single('&e9; &file;'), { Apple: { 1: '&e9; &file;', 2: 'small' } }, [/not expanded/]);
});

test('there is no cap on the number of references in a file', async () => {
  const text = (id) => `${'&lt;&amp; '.repeat(250_000)}${id}`;
  const revisions = Array.from({ length: 40 }, (_, i) => revision(i + 1, text(i + 1)));
  const { out } = await buildDumps([document(page(1, 'Apple', ...revisions))]);
  assert.ok(withIndex(out, (index) => index.revision(40).text) === `${'<& '.repeat(250_000)}40`);
});

test('a huge word, a heap of marks, and a flood of one word or of markup all come back', async () => {
  const floods = ['a', '\u0301', 'word ', '<', '<!--', '<?', '&', '<!DOCTYPE ', '<a "', '<page>', '<text>'];
  for (const unit of floods) {
    const text = `x${unit.repeat(100_000)}`;
    const { out } = await buildDumps([single(text)]);
    assert.ok(withIndex(out, (index) => index.revision(1).text) === text, unit);
  }
});
