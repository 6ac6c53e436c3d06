import assert from 'node:assert/strict';
import fs from 'node:fs';
import { buildDumps } from '../support/build.js';
import { property } from '../support/seeded.js';

function randomRevision(random, id) {
  const two = (low, high) => String(random.int(low, high)).padStart(2, '0');
  const year = random.pick(['0000', '0001', '1900', '1969', '1970', '2000', '2004', '2023', '2100', '9999']);
  const time = `${year}-${two(1, 12)}-${random.pick([two(1, 28), two(28, 31)])}T${two(0, 23)}:${two(0, 59)}:${two(0, 59)}Z`;
  const words = () =>
    random
      .list(random.skewed(0, 60), () => random.pick(['word ', 'é', '&lt;', '&#233;', '\r\n', '中', '&nbsp;', '>']))
      .join('');
  const children = [
    `<id>${random.pick([id, id, id, id, 0, '007', '9'.repeat(16)])}</id>`,
    `<timestamp>${time}</timestamp>`,
    `<contributor>${random.pick(['<ip>::1</ip>', `<username>${words()}</username>\n<id>3</id>`, '<username></username><ip>1</ip>', '<ip></ip><id>x</id>', '<id>1</id><id>2</id>', ''])}</contributor>`,
    random.pick(['', '<minor />', '<minor/>']),
    random.pick(['', `<comment>${words()}</comment>`, '<comment deleted="deleted" />']),
    `<text${random.pick(['', ' xml:space="preserve"', ' bytes="5" sha1="a>b"', ' deleted="deleted"'])}>${random.pick(['', '#Redirect [[B]]', '\\u00e9'])}${words()}</text>`,
    random.pick(['', '<format>text/x-wiki</format>', '<format>application/json</format>', '<format></format>']),
    random.pick(['', '<sha1/>', '<sha1>x</sha1>', '<model>wikitext</model>']),
  ];
  if (random.chance(0.1)) children.push(random.pick(children));
  return `${(random.chance(0.3) ? random.shuffled(children) : children).join(random.pick(['', '\n  ']))}</revision>`;
}

property("the kernel's fast path and the general scanner make the same index and warnings", 3, async (random) => {
  const revisions = random.list(1500, (i) => randomRevision(random, i + 1));
  // A space in the start tag is enough to keep the fast path off a revision. Offsets stay the same.
  const outcomeWith = async (startTag) => {
    const dump = `<mediawiki><page><title>A</title><id>1</id>${revisions.map((rest) => startTag + rest).join('')}</page></mediawiki>`;
    const { out, report } = await buildDumps([dump], { salvage: true });
    const [segment] = JSON.parse(fs.readFileSync(`${out}/manifest.json`, 'utf8')).segments;
    return { segment, warnings: report.warnings };
  };
  const fast = await outcomeWith('<revision> ');
  assert.ok(fast.segment.counts.versions > 500);
  assert.deepEqual(fast, await outcomeWith('<revision >'));
});
