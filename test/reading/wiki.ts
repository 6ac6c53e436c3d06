import { open } from '@vedic/query';
import { Random } from '../support/seeded.js';
import { dumpXml, pageXml } from '../model/random-wiki.js';
import { buildDumps } from '../support/build.js';

const START = Date.UTC(2020, 0, 1) / 1000;

/**
 * Opens an index of pages, given by title. A version is its text, or `{text, by, minutes}` with the minutes since the one
 * before, by default a day. Revisions are numbered from 1.
 */
export async function indexOf(pages, options = {}) {
  let id = 0;
  const elements = Object.entries(pages).map(([title, versions], page) => {
    let time = START - 86400;
    const revisions = versions.map((version) => {
      const { text, by = 'Editor', minutes = 1440 } = version?.text === undefined ? { text: version } : version;
      return { id: ++id, time: (time += 60 * minutes), text, contributor: by, comment: null };
    });
    const namespace = { Talk: 1, Module: 828 }[title.split(':')[0]] ?? 0;
    return pageXml(new Random(1), { id: page + 1, title, namespace }, revisions);
  });
  return open((await buildDumps([dumpXml(elements)], options)).out);
}

/** Each change as `revision:copies`. */
export function trace(index, text, options) {
  return index.blame(text, options).changes.map(({ revisionId, after }) => `${revisionId}:${after}`);
}
