// Random edit histories, and dumps that hold them in the untidy ways of real ones.
import { Writer } from './random-text.js';

const NAMESPACES = { 0: '', 1: 'Talk', 4: 'Project', 7: 'File talk', 3000: 'Lore' };
const TITLES = ['Page', 'Hagåtña', '无政府', 'A/b', 'Q&A: "why"', 'C++', '100%'];
const CONTRIBUTORS = ['Ada', 'Bo & <Co>', '192.0.2.7', '利用者', null];
const COMMENTS = ['rv', '/* History */ typo', '"quoted" & <b>', 'línea\nnueva', null, null];
const DAY = 86400;

export function timestampOf(seconds) {
  return new Date(seconds * 1000).toISOString().replace('.000', '');
}

/** Null stands for a text that is hidden or missing. */
function randomTexts(random, writer, count, words) {
  const texts = [];
  const known = [writer.text(words)];
  const isAtWar = random.chance(0.2);
  while (texts.length < count) {
    const last = known.at(-1);
    const luck = random.next();
    let text;
    if (luck < 0.06) text = null;
    else if (luck < 0.1) text = '';
    else if (luck < 0.13) text = writer.text(random.skewed(1, words));
    else if (luck < 0.16) text = last;
    else if (luck < 0.19) text = random.pick(known);
    else if (luck < (isAtWar || last === '' ? 0.7 : 0.3)) text = known.at(-random.skewed(2, 20)) ?? known[0];
    else text = writer.edit(last, words);
    texts.push(text);
    if (text !== null) known.push(text);
  }
  return texts;
}

/** `shapes` gives each page's number of versions and typical number of words. */
export function randomPages(random, shapes) {
  const writer = new Writer(random);
  const anonymous = random.pick([0, 0, 0.1, 1]);
  const ids = (count) => {
    let id = random.pick([0, 0, 2 ** 31 - count, 2 ** 32 - count, 2 ** 45]);
    return random.list(count, () => (id += random.skewed(1, 5)));
  };
  const pageIds = random.shuffled(ids(shapes.length));
  const allIds = ids(shapes.reduce((sum, { versions }) => sum + versions, 0));
  const revisionIds = random.chance(0.5) ? allIds : random.shuffled(allIds);
  let texts;
  return shapes.map(({ versions, words }, number) => {
    if (!texts || versions > 20 || !random.chance(0.1)) texts = randomTexts(random, writer, versions, words);
    const namespace = random.pick([0, 0, 0, 1, 4, 3000]);
    const hasRevisionIds = !random.chance(anonymous);
    let time = Date.UTC(2004, 0, 1) / 1000 + random.int(0, 1500) * DAY;
    const revisions = texts.slice(0, versions).map((text) => {
      time += hasRevisionIds && random.chance(0.15) ? 0 : random.skewed(1, (versions > 100 ? 40 : 400) * DAY);
      // The last second of a month and the first of the next are where partial dates go wrong.
      const date = new Date((time + 1) * 1000);
      if (random.chance(Math.min(0.1, 5 / versions)))
        time = Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1) / 1000 - random.int(0, 1);
      return {
        id: hasRevisionIds ? revisionIds.shift() : null,
        time,
        text,
        contributor: random.pick(CONTRIBUTORS),
        comment: random.pick(COMMENTS),
        minor: random.chance(0.2),
      };
    });
    return {
      id: random.chance(anonymous) ? null : pageIds[number],
      title: `${namespace ? `${NAMESPACES[namespace]}:` : ''}${random.pick(TITLES)} ${number}`,
      namespace,
      isRedirect: random.chance(0.1),
      versions: revisions.sort((a, b) => a.time - b.time || a.id - b.id),
    };
  });
}

function escape(text) {
  return text.replace(
    /[&<>"\r]/g,
    (c) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' })[c],
  );
}

function element(name, value) {
  return value === null ? '' : `<${name}>${escape(String(value))}</${name}>`;
}

function revisionXml(random, { id, time, text, contributor, comment, minor }) {
  const unknown = ['<text deleted="deleted" />', '<text bytes="12" id="7" />', '<text id="7"></text>'];
  const blank = ['<text bytes="0" />', '<text></text>', '<text id="7" bytes="0"/>'];
  return [
    `<revision>${element('id', id)}${element('timestamp', timestampOf(time))}`,
    contributor === null
      ? '<contributor deleted="deleted" />'
      : `<contributor>${element(/^\d/.test(contributor) ? 'ip' : 'username', contributor)}<id>9</id></contributor>`,
    `${minor ? '<minor />' : ''}${element('comment', comment)}`,
    text ? `<text xml:space="preserve">${escape(text)}</text>` : random.pick(text === null ? unknown : blank),
    '</revision>\n',
  ].join('');
}

export function pageXml(random, { id, title, namespace, isRedirect }, revisions) {
  const head = element('title', title) + element('ns', namespace) + element('id', id);
  const body = revisions.map((revision) => revisionXml(random, revision)).join('');
  return `<page>${head}${isRedirect ? '<redirect title="X" />' : ''}\n${body}</page>\n`;
}

export function dumpXml(elements, base = 'https://wiki.example/wiki/Main_Page') {
  const names = Object.entries(NAMESPACES).map(([key, name]) => `<namespace key="${key}">${name}</namespace>`);
  return `<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/" version="0.11">
<siteinfo><sitename>Model</sitename><base>${escape(base)}</base><namespaces>${names.join('')}</namespaces></siteinfo>
${elements.join('')}</mediawiki>\n`;
}

/** One page as several elements: out of order, with repeated revisions, and under the titles that it once had. */
function scatter(random, page) {
  const newest = page.versions.at(-1);
  const copies = page.versions
    .filter(({ id }) => id !== null && random.chance(0.15))
    .map((version) => (random.chance(0.5) ? version : { ...version, text: null }));
  const all = [...page.versions, ...copies];
  const revisions = random.pick([all, all.toReversed(), random.shuffled(all)]).slice();
  const elements = [];
  while (revisions.length > 0) {
    const some = revisions.splice(0, random.int(1, all.length));
    const isOld = page.id !== null && some.every(({ time, id }) => time < newest.time && id !== null);
    const former = { id: page.id, title: `Former ${page.id}`, namespace: 0, isRedirect: !page.isRedirect };
    elements.push(pageXml(random, isOld && random.chance(0.5) ? former : page, some));
  }
  return elements;
}

export function randomDumps(random, pages) {
  const untidiness = random.pick([0, 0.3, 1]);
  const elements = pages.flatMap((page) =>
    random.chance(untidiness) ? scatter(random, page) : [pageXml(random, page, page.versions)],
  );
  const files = random.list(Math.min(elements.length, random.int(1, 3)), () => []);
  random.shuffled(elements).forEach((xml, i) => files[i % files.length].push(xml));
  return files.map((file) => dumpXml(file));
}
