// Runs many real workers in one process. Only their threads are simulated: each answers at once with the same result.
import { setMaxListeners } from 'node:events';
import { serveBuilds } from '../../../packages/coordinator/src/queue/worker.js';
import type { Executor } from '../../../packages/coordinator/src/executor.js';

const [queue, root, count, result] = process.argv.slice(2);
const thread: Executor = {
  concurrency: 1,
  syncsOutputs: true,
  run: async () => JSON.parse(result),
  workers: () => [],
  close: async () => {},
};
const stopper = new AbortController();
setMaxListeners(0, stopper.signal);
process.on('SIGTERM', () => stopper.abort());

let ready = 0;
function onLog(line: string): void {
  if (line.includes('is ready') && ++ready === Number(count)) console.log('all are ready');
}
const options = { queue, roots: [root], threads: 1, signal: stopper.signal, onLog };
await Promise.all(Array.from({ length: Number(count) }, () => serveBuilds(options, () => thread)));
