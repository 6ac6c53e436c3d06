import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { test } from 'node:test';
import { document, page } from '../input/dumps.js';
import { timestampOf } from '../model/random-wiki.js';
import { buildDumps } from '../support/build.js';
import { Random } from '../support/seeded.js';

const MIB = 1 << 20;
const [TOO_SMALL_FOR_A_KERNEL, TIGHT, AMPLE] = [MIB, 8 * MIB, 512 * MIB];
/** The heap also grows by the code that V8 optimises on the way. */
const NOISE = MIB / 2;

/** One long page that is rewritten and reverted, and many short ones. */
function dumpOf(random: Random): string {
  const vocabulary = random.list(50_021, () => `w${random.skewed(1, 30_000)}`);
  const line = () => {
    const [start, step] = [random.int(0, 50_000), random.int(1, 50_000)];
    return random.list(100, (i: number) => vocabulary[(start + i * step) % vocabulary.length]).join(' ');
  };
  let id = 0;
  const revisionOf = (lines: string[]) =>
    `<revision><id>${++id}</id><timestamp>${timestampOf(1e9 + id)}</timestamp>` +
    `<contributor><username>Ann</username></contributor><text>${lines.join('\n')}</text></revision>`;
  const long = [random.list(60, line)];
  for (let i = 1; i < 60; i++)
    long.push(i % 5 === 0 ? long[i - 2] : long[i - 1].toSpliced(random.int(0, 40), 20, ...random.list(20, line)));
  const short = random.list(1000, (i: number) => {
    const [first, second] = [line(), line()];
    return page(i + 2, `Page ${i}`, ...[[first], [first, second], [first]].map(revisionOf));
  });
  return document(page(1, 'Long', ...long.map(revisionOf)) + short.join(''));
}

test('after any question an index keeps at most cacheBytes, and after close nothing', async () => {
  const { out } = await buildDumps([dumpOf(new Random(1))], {}, { runVersions: 40 });
  const budgets = [AMPLE, TIGHT, TOO_SMALL_FOR_A_KERNEL];
  // V8's background threads would hold on to garbage for a while.
  const command = [
    '--expose-gc',
    '--single-threaded',
    path.join(import.meta.dirname, 'measure.js'),
    out,
    ...budgets.map(String),
  ];
  const { methods, questions, kept } = JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
  assert.deepEqual(
    methods.filter((name: string) => !questions.includes(name)),
    ['timeSpan', 'stats', 'isStale', 'close'],
  );
  assert.ok(kept[AMPLE].authors > TIGHT + 4 * NOISE, 'the wiki is too small to fill the caches');
  for (const budget of budgets) {
    const { close, ...afterQuestions } = kept[budget];
    for (const [name, bytes] of Object.entries<number>(afterQuestions))
      assert.ok(bytes <= budget + NOISE, `${name} keeps ${bytes} bytes of ${budget}`);
    assert.ok(close <= 2 * NOISE, `${close} bytes of ${budget} are kept after close`);
  }
});
