// Stands in for the query thread. A query named "held…" is costly for exactly as long as its test wants.
import fs from 'node:fs';
import path from 'node:path';
import { threadId } from 'node:worker_threads';
import { workerData } from 'piscina';

const LONGEST_HOLD_MS = 20_000;

export default function answer({ parameters, timeLimitMs, stop }) {
  if (parameters.q === undefined) return '{}';
  const q = String(parameters.q);
  if (q === 'thread') return JSON.stringify({ threadId });
  fs.writeFileSync(path.join(workerData.dir, `started-${q}`), '');
  if (q === 'crash') process.exit(1);
  const start = Date.now();
  const giveUp = start + LONGEST_HOLD_MS;
  while (q.startsWith('held') && !fs.existsSync(path.join(workerData.dir, 'release')) && Date.now() < giveUp) {
    // Like the library, a polite query stops by itself.
    if (q === 'held-polite' && (Atomics.load(stop, 0) || Date.now() > start + timeLimitMs))
      return { code: 'TIMED_OUT', error: '' };
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
  }
  return JSON.stringify({ q });
}
