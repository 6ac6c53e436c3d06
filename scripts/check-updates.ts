// Makes the indexes that check-corpora.ts compares with the reference answers, by other ways than one build.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

/** Runs the built command with these arguments, and returns what it prints. */
export type Vedic = (...args: string[]) => Promise<string>;

/** Later and earlier ones alternate, so that revisions also arrive in the middle of a history. */
const ORDER = [3, 0, 1, 2, 9, 4, 6, 5, 8, 7];

/** The dump's revisions in ten parts by time, each with a tenth of the part before it again. */
function cutByTime(xml: string): string[] {
  const [start, ...elements] = xml.split('<page>');
  const timeOf = (revision: string): string => /<timestamp>(.*?)</.exec(revision)![1];
  const pages = elements.map((page) => ({
    header: page.slice(0, page.indexOf('<revision>')),
    revisions: page.match(/<revision>.*?<\/revision>/gs) ?? [],
  }));
  const times = pages.flatMap(({ revisions }) => revisions.map(timeOf)).sort();
  const edge = (part: number): string => times[Math.max(0, Math.floor((times.length * part) / ORDER.length))] ?? '~';
  return ORDER.map((part) => {
    const [from, to] = [edge(part - 0.1), edge(part + 1)];
    const kept = pages.map(({ header, revisions }) => {
      const within = revisions.filter((revision) => timeOf(revision) >= from && timeOf(revision) < to);
      return within.length > 0 ? `<page>${header}${within.join('\n')}</page>\n` : '';
    });
    return `${start}${kept.join('')}</mediawiki>\n`;
  });
}

/** Returns the folder of an index that was given the dump in ten instalments. */
export async function inTenInstalments(vedic: Vedic, xml: string, work: string): Promise<string> {
  const folder = fs.mkdtempSync(path.join(work, 'instalments-'));
  const out = path.join(folder, 'index');
  let versions = 0;
  for (const [number, part] of cutByTime(xml).entries()) {
    const file = path.join(folder, `${number}.xml`);
    fs.writeFileSync(file, part);
    const result = JSON.parse(
      await vedic(...(number === 0 ? ['build', file, '--out', out] : ['update', out, file]), '--json'),
    );
    assert.equal(result.versions, versions + (result.added ?? result.versions));
    versions = result.versions;
    fs.rmSync(file);
  }
  return out;
}

/** Returns the folder of an upgraded copy of a released index. */
export async function upgraded(vedic: Vedic, released: string, work: string): Promise<string> {
  const out = fs.mkdtempSync(path.join(work, 'upgraded-'));
  for (const name of fs.readdirSync(released))
    fs.writeFileSync(path.join(out, name), fs.readFileSync(path.join(released, name)));
  assert.equal(JSON.parse(await vedic('upgrade', out, '--json')).upToDate, false);
  return out;
}
