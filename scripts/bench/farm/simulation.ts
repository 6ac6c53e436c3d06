// The real scheduler, job state and queue, with tasks that take no time: how many can one coordinator get through?
import fs from 'node:fs';
import path from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Redis } from 'ioredis';
import type { ExtractTask, Spool } from '@vedic/common';
import { extract } from '@vedic/worker';
import { listInputs } from '../../../packages/coordinator/src/inputs.js';
import { JobState } from '../../../packages/coordinator/src/job-state.js';
import { ProgressTracker } from '../../../packages/coordinator/src/progress.js';
import { openQueue } from '../../../packages/coordinator/src/queue/open.js';
import { Scheduler } from '../../../packages/coordinator/src/scheduler.js';
import { sampleDump } from '../../demo/sample.js';
import { BenchError } from '../options.js';
import { Child } from './child.js';

const REPORT_MS = 200;

export interface Simulation {
  tasks: number;
  /** The most that the coordinator heard from at once. */
  workers: number;
  ms: number;
  /** Of the coordinator. */
  cpuMs: number;
  peakBytes: number;
  longestPauseMs: number;
  redisPeakBytes: number;
}

function sampleTask(root: string): ExtractTask {
  const [folder, dump] = ['job', 'sample.xml'].map((name) => path.join(root, name));
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(dump, sampleDump());
  const range = { container: 'plain', from: 0, to: fs.statSync(dump).size } as const;
  const sizes = { spoolBytes: 2 ** 30, groupWeight: 2 ** 12, fragmentSize: 32, maxRevisionBytes: 2 ** 26 };
  return { kind: 'extract', id: 'sample', folder, path: dump, member: null, range, start: 0, firstSpool: 0, ...sizes };
}

async function peakMemoryOf(queue: string): Promise<number> {
  const redis = new Redis(queue);
  const info = await redis.info('memory').finally(() => redis.disconnect());
  return Number(/used_memory_peak:(\d+)/.exec(info)![1]);
}

async function coordinate(queue: string, task: ExtractTask, tasks: number): Promise<Simulation> {
  const root = path.dirname(task.folder);
  const [input] = listInputs([task.path], task.folder);
  const state = JobState.open(root, undefined, console.error);
  const executor = await openQueue(queue, console.error);
  let workers = 0;
  let peakBytes = 0;
  const progress = new ProgressTracker(
    (report) => {
      state.setFact('workers', report.workers);
      workers = Math.max(workers, report.workers.length);
      peakBytes = Math.max(peakBytes, process.memoryUsage.rss());
    },
    () => executor.workers(),
  );
  const timer = setInterval(() => progress.report(), REPORT_MS);
  const pauses = monitorEventLoopDelay();
  try {
    pauses.enable();
    // The monitor starts to count at its first sample.
    await new Promise((resolve) => setTimeout(resolve, 50));
    const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
    const scheduler = new Scheduler(task.folder, state, executor, progress);
    // As the extract stage does, which keeps every result.
    const spools: Spool[] = [];
    await scheduler.runMany(
      tasks,
      tasks,
      (number) => [
        { ...task, id: `extract-${number}` },
        { weight: 1, input },
      ],
      (spool) => void spools.push(spool),
    );
    const [ms, { user, system }] = [performance.now() - start, process.cpuUsage(cpuBefore)];
    progress.report();
    const [{ done }] = JobState.read(root)!.stages;
    if (done !== tasks) throw new BenchError(`The job state holds ${done} finished tasks of ${tasks}.`);
    const [cpuMs, longestPauseMs] = [(user + system) / 1000, pauses.max / 1e6];
    return { tasks, workers, ms, cpuMs, peakBytes, longestPauseMs, redisPeakBytes: await peakMemoryOf(queue) };
  } finally {
    pauses.disable();
    clearInterval(timer);
    await executor.close();
    state.close();
  }
}

/** Every task is answered with the result of one real extract task, whose output is in the job's folder. */
export async function simulate(queue: string, root: string, tasks: number, workers: number): Promise<Simulation> {
  const task = sampleTask(root);
  const result = JSON.stringify(await extract(task, { progress: () => {}, spooled: () => {} }));
  const program = [process.execPath, ...process.execArgv, path.join(import.meta.dirname, 'simulated-workers.ts')];
  const farm = await new Child([...program, queue, root, String(workers), result]).says(/all are ready/);
  try {
    const died = farm.ended.then(() => Promise.reject(new BenchError(`The simulated workers died:\n${farm.output}`)));
    return await Promise.race([died, coordinate(queue, task, tasks)]);
  } finally {
    await farm.stop('SIGTERM');
  }
}
