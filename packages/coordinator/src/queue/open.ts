// The ways into this folder. BullMQ and ioredis load only from here, while the task threads start.
import type { Executor } from '../executor.js';
import { LocalExecutor } from '../local-executor.js';
import type { WorkerOptions } from '../types.js';

const LEASE_MS = 20_000;

export async function openQueue(url: string, warn: (warning: string) => void, leaseMs = LEASE_MS): Promise<Executor> {
  const local = new LocalExecutor(1);
  try {
    const { QueueExecutor } = await import('./queue-executor.js');
    return await QueueExecutor.open(url, local, warn, leaseMs);
  } catch (error) {
    await local.close();
    throw error;
  }
}

/** Runs the tasks of every build on the queue that it can serve, until `options.signal` stops it. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const { serveBuilds } = await import('./worker.js');
  await serveBuilds(options, () => new LocalExecutor(1));
}
