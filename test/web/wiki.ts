// The wiki that the web tests serve, and a client that can set any header.
import fs from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { after } from 'node:test';
import { build } from '../../packages/cli/src/library.js';

/** Markup that sets `window.ran` if a browser ever takes it for HTML. */
export const markup = (where) => `<img src=x onerror="window.ran='${where}'"><script>window.ran='${where}'</script>`;

export const ARABIC = 'المنارة برج يقع قرب الشاطئ، ويرشد السفن في الليل.';
export const CHINESE = '灯塔是位于海岸的建筑物，用来指引船只方向。';
export const LONG_HISTORY = 5200;

const TOWER = 'The lighthouse stands on the cliff.';
const CLAIM = ' It is the oldest beacon in the north.';
const KEEPERS = ' Three keepers lived there.';
const FERRY = "'''ferry''' crosses the [[Long Bay|bay]] daily.<ref>Almanac, 1900</ref>";
const TIMES = ' It leaves at dawn.{{dubious|date=2006}}';
const FILLER = `\n\n${'Waves break on the rocks below. '.repeat(60)}`;

/** A revision is `[id, day, editor, comment, text]`, and its text is null if hidden. */
export const PAGES = [
  {
    title: 'Lighthouse',
    revisions: [
      [1, '2005-03-01', 'Founder', 'New page', TOWER + FILLER],
      [2, '2007-06-15', 'Boaster', 'Add a claim', TOWER + CLAIM + FILLER],
      [3, '2008-01-10', 'Vandal', '', ''],
      [4, '2008-01-10', 'Patroller', 'Revert', TOWER + CLAIM + FILLER],
      [5, '2009-02-02', 'Leaker', 'Hidden later', null],
      [6, '2010-09-20', 'Doubter', 'No source', TOWER + FILLER],
      [7, '2012-12-01', 'Historian', 'Keepers', TOWER + KEEPERS + FILLER],
    ],
  },
  { title: 'Harbour', revisions: [[10, '2009-05-05', 'Sailor', 'New page', 'A beacon marks the harbour.']] },
  { title: 'Talk:Harbour', namespace: 1, revisions: [[11, '2011-05-05', 'Sailor', '', 'Is the beacon green?']] },
  { title: 'منارة', revisions: [[20, '2006-01-01', 'بحار', 'صفحة جديدة', ARABIC]] },
  { title: '灯塔', revisions: [[21, '2006-01-01', '水手', '新页面', CHINESE]] },
  {
    title: markup('title'),
    revisions: [
      [30, '2006-01-01', markup('name'), markup('comment'), `Trap ${markup('text')}`],
      [31, '2007-01-01', markup('name'), markup('comment'), `Trap ${markup('text')} sprung ${markup('edit')}`],
    ],
  },
  {
    title: 'Tide log',
    revisions: Array.from({ length: LONG_HISTORY }, (_, i) => {
      const time = new Date(Date.UTC(2006, 0, 1, i * 6)).toISOString();
      return [1000 + i, time.slice(0, 19), 'Gauge', `Reading ${i}`, `Level number ${i}`];
    }),
  },
  {
    title: 'Ferry',
    revisions: [
      [40, '2005-04-01', 'Skipper', 'From [[Harbour|the port]]', `The ${FERRY}`],
      [41, '2006-01-01', '192.0.2.7', '/* Route */ times', `The ${FERRY}${TIMES}`],
      [42, '2007-01-01', 'Spammer', '=HYPERLINK("x")', `The ${FERRY}${TIMES} Buy doubloons.`],
      [43, '2007-01-01T12:05:00', 'Skipper', 'rv', `The ${FERRY}${TIMES}`],
      [44, '2009-01-01', 'Purser', 'Fares', `The ${FERRY}${TIMES}\n== Fares ==\nChildren travel free of charge.`],
    ],
  },
  ...Array.from({ length: 23 }, (_, i) => ({
    title: `Buoy ${i}`,
    revisions: [[100 + i, '2006-01-01', 'Pilot', '', `A buoy ${'afloat '.repeat(i)}`]],
  })),
];

const escape = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function revisionXml([id, day, editor, comment, text]) {
  const time = day.includes('T') ? day : `${day}T12:00:00`;
  return `<revision><id>${id}</id><timestamp>${time}Z</timestamp>
    <contributor><username>${escape(editor)}</username></contributor><comment>${escape(comment)}</comment>
    ${text === null ? '<text deleted="deleted"/>' : `<text>${escape(text)}</text>`}</revision>\n`;
}

export function scratchFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vedic-web-'));
  after(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Builds, or rebuilds, an index inside `folder`. */
export async function buildWiki(
  folder,
  pages = PAGES,
  { name = 'Coast Wiki', base = 'https://coast.example.org/wiki/Main' } = {},
) {
  const body = pages.map(
    ({ title, namespace = 0, revisions }, i) =>
      `<page><title>${escape(title)}</title><ns>${namespace}</ns><id>${i + 1}</id>${revisions.map(revisionXml).join('')}</page>\n`,
  );
  const dump = path.join(folder, 'dump.xml');
  const out = path.join(folder, 'index');
  fs.writeFileSync(
    dump,
    `<mediawiki version="0.11"><siteinfo><sitename>${escape(name)}</sitename><base>${escape(base)}</base>
    <namespaces><namespace key="0"/><namespace key="1">Talk</namespace></namespaces></siteinfo>${body.join('')}</mediawiki>`,
  );
  await build({ inputs: [dump], out, threads: 1, force: true });
  return out;
}

export function request(url, options = {}) {
  return new Promise((resolve, reject) => {
    const read = async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      const body = text && response.headers['content-type'].includes('json') ? JSON.parse(text) : text;
      return { status: response.statusCode, headers: response.headers, body };
    };
    http
      .request(url, options, (response) => resolve(read(response)))
      .on('error', reject)
      .end();
  });
}
