import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build } from '../../packages/coordinator/src/build.js';
import { LocalExecutor } from '../../packages/coordinator/src/local-executor.js';
import { writeGzip } from '../../scripts/kill/dumps.js';
import { contentsOf } from '../../scripts/kill/kill-builds.js';
import { inProcess, withIndex } from '../support/build.js';
import { dumpOf, page } from '../update/fixture.js';
import { newOut } from './fixture.js';

const MIB = 2 ** 20;
const text = 'many words\n'.repeat(MIB / 2);
const dump = dumpOf(page(1, 'Small', [[1, 'small']]), page(2, 'Huge', [[2, text]]));

/** Returns the kinds of the tasks that asked to have the machine to themselves. */
async function largeTasks(input, out, options) {
  const large = [];
  const run = (task, context, { isLarge }) => (isLarge && large.push(task.kind), inProcess.run(task, context));
  await build({ inputs: [input], out, ...options }, { executor: { ...inProcess, run } });
  return large;
}

test('a revision for which a thread has no room is read and indexed alone, to the same bytes', async () => {
  for (const input of [dump, writeGzip(dump)]) {
    const [roomy, tight] = [newOut(), newOut()];
    assert.deepEqual(await largeTasks(input, roomy, { threads: 1 }), []);
    assert.deepEqual(await largeTasks(input, tight, { threads: 4, memory: 530 * MIB }), ['extract', 'index']);
    assert.deepEqual(contentsOf(tight), contentsOf(roomy));
  }
});

test('a budget that cannot hold a revision is refused, with the amount that does', async () => {
  const out = newOut();
  const error = await largeTasks(dump, out, { memory: 200 * MIB }).catch((thrown) => thrown);
  const [, needed] = /has a revision of 6 MiB.*--memory (\d+)M/.exec(error.message);
  await largeTasks(dump, out, { memory: needed * MIB });
  assert.ok(withIndex(out, (index) => index.revision(2).text) === text);
});

test('a large task waits for the others, and they for it', async () => {
  const executor = new LocalExecutor(2);
  const events = [];
  executor.runIn = async (threads, { id }) => {
    events.push(`${id} starts on ${threads}`);
    await new Promise(setImmediate);
    events.push(`${id} ends`);
  };
  await Promise.all(['a', 'b', 'large', 'c'].map((id) => executor.run({ id }, {}, { isLarge: id === 'large' })));
  await executor.close();
  const expected = 'a starts on 2, b starts on 2, a ends, b ends, large starts on 1, large ends, c starts on 2, c ends';
  assert.equal(events.join(', '), expected);
});
