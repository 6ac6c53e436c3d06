// Usage: JOB.json. Times calls to the built library, and prints the milliseconds of each call in each pass.
import fs from 'node:fs';
import type * as Library from '../../../packages/cli/src/library.js';
import type { Repetition } from '../latency.js';
import type { Ask } from '../workload.js';

export type Call =
  { search: Ask } | { trend: string } | { blame: string; match?: Library.BlameMatch } | { show: number };

export interface LatencyJob {
  libraryUrl: string;
  index: string;
  warm: Repetition & { calls: Call[] };
  timed: Repetition & { calls: Call[] };
}

const job: LatencyJob = JSON.parse(fs.readFileSync(process.argv[2], 'utf8'));
const index = ((await import(job.libraryUrl)) as typeof Library).open(job.index);

function prepare(call: Call): () => unknown {
  if ('search' in call) {
    const { query, ...options } = call.search;
    return () => index.search(query, options);
  }
  if ('trend' in call) return () => index.trend(call.trend);
  if ('show' in call) return () => index.revision(call.show);
  return () => index.blame(call.blame, { match: call.match ?? 'source' });
}

function repeat({ calls, passes, ms }: LatencyJob['warm']): number[][] {
  const prepared = calls.map(prepare);
  const samples = calls.map((): number[] => []);
  const begun = performance.now();
  for (let pass = 0; pass < passes || performance.now() - begun < ms; pass++) {
    for (let i = 0; i < calls.length; i++) {
      const start = performance.now();
      prepared[i]();
      samples[i].push(performance.now() - start);
    }
  }
  return samples;
}

repeat(job.warm);
console.log(JSON.stringify(repeat(job.timed)));
