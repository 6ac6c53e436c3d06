import { once } from 'node:events';
import os from 'node:os';
import type { Executor } from '../executor.js';
import { clamp, planBudget } from '../settings.js';
import type { WorkerOptions } from '../types.js';
import { briefly, Connection } from './connection.js';
import type { Station } from './consumer.js';
import { Membership } from './membership.js';
import { BUILD_NAME, RELEASE, type Announcement } from './protocol.js';
import { Threads } from './threads.js';
import { Roots } from './vetting.js';

/** Validates an announcement. One from another release must pass too, so that it can be answered with a refusal. */
function tame({ build, release, folder, token, leaseMs, barred, isOver }: Announcement): Announcement | null {
  if (typeof build !== 'string' || !BUILD_NAME.test(build)) return null;
  return {
    build,
    release: String(release),
    folder: String(folder),
    token: String(token),
    leaseMs: clamp(Number(leaseMs) || Infinity, 100, 600_000),
    barred: Array.isArray(barred) ? barred : [],
    isOver: isOver === true,
  };
}

async function serve(station: Station, signal: AbortSignal): Promise<void> {
  const { connection, roots, threads, name, log } = station;
  const builds = new Map<string, Membership>();
  let departures: Promise<unknown> = Promise.resolve();
  const leave = (build: string, reason: string): void => {
    departures = Promise.all([departures, builds.get(build)?.leave(reason)]).then(() => {});
    builds.delete(build);
  };
  const stopped = signal.aborted ? Promise.resolve() : once(signal, 'abort');
  const subscribed = connection.subscribe('builds', (message: Announcement) => {
    const announcement = tame(message);
    if (!announcement || signal.aborted) return;
    const { build } = announcement;
    if (announcement.isOver) return leave(build, 'the build has ended');
    if (!builds.has(build))
      builds.set(build, new Membership(announcement, station, () => leave(build, 'its coordinator is silent')));
    builds.get(build)!.hear(announcement);
  });
  await Promise.race([subscribed, stopped]);
  if (signal.aborted) return;
  const count = `${threads.budget.threads} thread${threads.budget.threads === 1 ? '' : 's'}`;
  log(`${name} is ready on ${connection.label} with ${count}, for ${roots.folders.join(', ')}; ${RELEASE}`);
  void connection.publish('hello', name);

  await stopped;
  for (const build of builds.keys()) leave(build, 'the worker is stopping');
  await briefly(departures);
}

/** `startThread` makes an executor for one task at a time. */
export async function serveBuilds(options: WorkerOptions, startThread: () => Executor): Promise<void> {
  const log = options.onLog ?? ((): void => {});
  const roots = new Roots(options.roots);
  const budget = planBudget(options);
  if (budget.warning) log(`warning: ${budget.warning}`);
  const connection = await Connection.open(options.queue, log);
  const threads = new Threads(budget, startThread);
  try {
    const name = `${os.hostname()}:${process.pid}`;
    const signal = options.signal ?? new AbortController().signal;
    await serve({ id: crypto.randomUUID(), name, connection, roots, threads, log }, signal);
  } finally {
    connection.close();
    await threads.close();
  }
}
