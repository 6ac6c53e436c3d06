import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { build } from '../../packages/coordinator/src/build.js';
import { update } from '../../packages/coordinator/src/update.js';
import { NEVER_MERGE } from '../../scripts/kill/dumps.js';
import { dumpXml, timestampOf } from '../model/random-wiki.js';
import { inProcess, tempFolder, withIndex } from '../support/build.js';

export function save(xml) {
  const file = path.join(tempFolder(), 'dump.xml');
  fs.writeFileSync(file, xml);
  return file;
}

export async function built(inputs, options = {}, tuning = {}) {
  const out = path.join(tempFolder(), 'index');
  await build({ inputs, out, ...options }, { executor: inProcess, tuning });
  return out;
}

export function updated(out, inputs, options = {}, tuning = { mergePolicy: NEVER_MERGE }) {
  return update({ out, inputs, ...options }, { executor: inProcess, tuning });
}

/** A page element. Each revision is `[id, text]`, written on the day of its id; a null text is a stub. */
export function page(id, title, revisions, { namespace = 0, redirect = '' } = {}) {
  const body = revisions.map(([revision, text]) => {
    const content = text === null ? '<text bytes="5" />' : `<text>${text}</text>`;
    return `<revision><id>${revision}</id><timestamp>${timestampOf(revision * 86400)}</timestamp>${content}</revision>`;
  });
  const head = `<title>${title}</title><ns>${namespace}</ns><id>${id}</id>${redirect && `<redirect title="${redirect}" />`}`;
  return `<page>${head}${body.join('')}</page>`;
}

export function dumpOf(...pages) {
  return save(dumpXml(pages));
}

export function manifestOf(out) {
  return JSON.parse(fs.readFileSync(path.join(out, 'manifest.json'), 'utf8'));
}

export function exportOf(out, options) {
  return withIndex(out, (index) => [...index.exportXml(options)].join(''));
}

/** Without clocks and sizes, and with scores rounded past what the order of a sum can change. */
function comparable(answer) {
  const plain = (key, value) =>
    key === 'ms' || key === 'bytes'
      ? undefined
      : typeof value === 'number' && !Number.isInteger(value)
        ? value.toPrecision(8)
        : value;
  return JSON.parse(JSON.stringify(answer, plain));
}

/** Every kind of answer that the naive model does not check, and the whole contents. */
export function answersOf(out) {
  return withIndex(out, (index) => {
    const pages = [...index.pagesAll()];
    const words = [...new Set(pages.flatMap(({ title }) => title.match(/\p{L}+/gu) ?? []))].slice(0, 3);
    const queries = [
      ...words,
      ...words.map((word) => `intitle:${word}`),
      'a*',
      'insource:/e.e/',
      'one OR two OR three',
    ];
    const authorsOf = ({ pageId }) => {
      try {
        return index.authors(pageId);
      } catch (error) {
        return assert.equal(error.code, 'NOT_FOUND');
      }
    };
    return comparable({
      stats: index.stats(),
      verified: index.verify(),
      pages,
      contents: [...index.exportXml()].join(''),
      searches: queries.map((query) => index.search(query, { count: true, limit: 1000 })),
      authors: pages.slice(0, 3).map(authorsOf),
      edits: [{}, { user: 'Ada' }, { summary: 'typo' }].map((filter) => index.edits({ ...filter, limit: 40 })),
    });
  });
}

export async function assertAnswersAsFresh(out, inputs, options = {}, tuning = {}) {
  assert.deepEqual(answersOf(out), answersOf(await built(inputs, options, tuning)));
  const bytes = fs.readdirSync(out).reduce((sum, name) => sum + fs.statSync(path.join(out, name)).size, 0);
  assert.equal(
    withIndex(out, (index) => index.stats().bytes.total),
    bytes,
    'the folder holds more than the index',
  );
}
