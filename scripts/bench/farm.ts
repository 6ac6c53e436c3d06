// `npm run bench -- --farm`: what the queue costs, how far one coordinator goes, and the rates for an estimate at full size.
import fs from 'node:fs';
import path from 'node:path';
import { build } from '@vedic/coordinator';
import { Corpus } from './corpus.js';
import { Child, freePort, startRedis } from './farm/child.js';
import { bzip2Parts, PARTS } from './farm/parts.js';
import { simulate } from './farm/simulation.js';
import { bytes, figure, seconds, table } from './format.js';
import { BenchError, choose, parseOptions, positiveNumber, type Options } from './options.js';
import { step } from './processes.js';
import { Report } from './report.js';
import { folderBytes, remove } from './scratch.js';
import { medians } from './statistics.js';
import { hasTool, missing } from './tools.js';
import { THREADS, VEDIC, VedicIndex, type VedicBuild } from './vedic.js';

const STAGES = ['plan', 'extract', 'index', 'reduce', 'merge', 'publish'] as const;

function stageCells({ stageMs }: Pick<VedicBuild, 'stageMs'>): string[] {
  return STAGES.map((stage) => seconds(stageMs[stage]));
}

function areIdentical(...folders: [string, string]): boolean {
  const [a, b] = folders.map((folder) =>
    fs.readdirSync(folder).map((name) => fs.readFileSync(path.join(folder, name))),
  );
  return a.length === b.length && a.every((file, i) => file.equals(b[i]));
}

/** The workers are new each time, so their code is as cold as the local build's. They are waiting when it starts. */
async function buildOnFarm(index: VedicIndex, parts: string, queue: string): Promise<VedicBuild> {
  const command = [...VEDIC, 'worker', '--queue', queue, '--threads', '1', '--root', path.dirname(parts)];
  const log = path.join(path.dirname(parts), 'worker.log');
  // This process reads no pipe while it times a build, and a full one would stop the workers.
  const descriptor = fs.openSync(log, 'w');
  const workers = Array.from(
    { length: THREADS },
    () => new Child(command, { stdio: ['ignore', 'ignore', descriptor] }),
  );
  fs.closeSync(descriptor);
  try {
    while (fs.readFileSync(log, 'utf8').split('is ready').length <= THREADS) {
      if (workers.some(({ process }) => process.exitCode !== null)) throw new BenchError(`A worker failed: see ${log}`);
      await new Promise((resolve) => setTimeout(resolve, 500));
    }
    return index.build(parts, ['--queue', queue]);
  } finally {
    await Promise.all(workers.map((worker) => worker.stop('SIGTERM')));
  }
}

async function compareWorkers(report: Report, corpus: Corpus, queue: string, { runs }: Options): Promise<void> {
  const parts = bzip2Parts(corpus);
  const [here, there] = ['local', 'farm'].map((name) => new VedicIndex(path.join(corpus.folder, name)));
  const samples: Record<'local' | 'farm', VedicBuild[]> = { local: [], farm: [] };
  // Local, farm, farm, local...: drift favours neither.
  for (let turn = 0; turn < 2 * runs; turn++) {
    if ((turn + 1) & 2) samples.farm.push(await buildOnFarm(there, parts, queue));
    else samples.local.push(step(`${corpus.name}: local build`, () => here.build(parts)));
  }
  if (!areIdentical(here.folder, there.folder)) throw new BenchError(`${there.folder} differs from ${here.folder}.`);
  const [local, farm] = [medians(samples.local), medians(samples.farm)];
  const rows = [
    [`local, ${THREADS} threads`, seconds(local.ms), ...stageCells(local)],
    [`${THREADS} one-thread workers`, seconds(farm.ms), ...stageCells(farm)],
  ];
  const result = { name: `${corpus.name} as ${PARTS} bz2 files`, local, farm };
  report.add(
    result,
    [table(['Build', 'whole', ...STAGES], rows), 'The two indexes are identical, byte for byte.'],
    [{ name: 'farm / local time', value: farm.ms / local.ms, atMost: 1.2 }],
  );
}

async function measureRates(report: Report, corpus: Corpus, { runs }: Options): Promise<void> {
  const parts = bzip2Parts(corpus);
  const index = new VedicIndex(path.join(corpus.folder, 'local'));
  const oneThread = medians(
    Array.from({ length: runs }, () => step(`${corpus.name}: one thread`, () => index.build(parts, [], 1))),
  );
  // Nothing is deleted before the end, so the folder is at its largest when the last task is done.
  let peakDiskBytes = 0;
  const weigh = (): number =>
    fs
      .readdirSync(index.folder, { recursive: true, encoding: 'utf8' })
      .reduce(
        (sum, name) => sum + (fs.statSync(path.join(index.folder, name), { throwIfNoEntry: false })?.size ?? 0),
        0,
      );
  remove(index.folder);
  await build({
    inputs: [parts],
    out: index.folder,
    onProgress: ({ stage }) => void (stage === 'publish' && (peakDiskBytes = weigh())),
  });
  const [xmlBytes, bzip2Bytes] = [fs.statSync(corpus.plain).size, folderBytes(parts)];
  const sizes = [xmlBytes, bzip2Bytes, peakDiskBytes, oneThread.bytes.total].map(bytes);
  const result = { name: `${corpus.name}: rates on one thread`, xmlBytes, bzip2Bytes, peakDiskBytes, ...oneThread };
  report.add(result, [
    table(['', 'versions', 'XML', 'bz2', 'peak disk', 'index'], [[corpus.name, figure(oneThread.versions), ...sizes]]),
    table(['', 'CPU', ...STAGES], [[corpus.name, seconds(oneThread.cpuMs), ...stageCells(oneThread)]]),
  ]);
}

async function runSimulation(report: Report, queue: string, { scratch, values }: Options): Promise<void> {
  const tasks = Math.ceil(positiveNumber('tasks', values.tasks ?? '100000'));
  const workers = Math.ceil(positiveNumber('workers', values.workers ?? '200'));
  fs.mkdirSync(scratch, { recursive: true });
  const root = fs.mkdtempSync(path.join(scratch, 'simulation-'));
  const run = await simulate(queue, root, tasks, workers).finally(() => remove(root));
  const perSecond = (1000 * tasks) / run.ms;
  const rows = [
    ['workers heard from at once', figure(run.workers)],
    ['time', seconds(run.ms)],
    ['tasks a second', figure(perSecond)],
    ["coordinator's CPU time for each task", `${figure(run.cpuMs / tasks)} ms`],
    ["coordinator's longest pause", seconds(run.longestPauseMs)],
    ["coordinator's peak memory", bytes(run.peakBytes)],
    ["Redis's peak memory", bytes(run.redisPeakBytes)],
  ];
  report.add(
    { name: `${figure(tasks)} simulated tasks on ${workers} workers`, ...run },
    [table(['One run', ''], rows)],
    [{ name: 'seconds that a task must last to keep every worker busy', value: workers / perSecond, atMost: 1 }],
  );
}

export async function run(args: string[]): Promise<void> {
  const options = parseOptions(args, ['only', 'tasks', 'workers']);
  const only = choose('only', options.values.only, ['workers', 'rates', 'simulation']);
  const needsDumps = only.has('workers') || only.has('rates');
  if (needsDumps && !hasTool('lbzip2')) throw new BenchError(`Cannot make the bz2 files: ${missing.lbzip2}`);
  if (!hasTool('redis-server')) throw new BenchError('Cannot run a farm without Redis.');
  const report = new Report('farm', options);
  const port = await freePort();
  const queue = `redis://127.0.0.1:${port}`;
  const redis = await startRedis(port);
  try {
    // First, while this process and the server have used no memory.
    if (only.has('simulation')) await runSimulation(report, queue, options);
    for (const file of needsDumps ? options.files : []) {
      const corpus = new Corpus(file, options.scratch);
      if (only.has('workers')) await compareWorkers(report, corpus, queue, options);
      if (only.has('rates')) await measureRates(report, corpus, options);
    }
  } finally {
    await redis.stop();
  }
  report.finish();
}
