import type { WorkerActivity } from '../types.js';
import type { Report } from './protocol.js';

/** A worker is dropped after this many silent heartbeats. They are the coordinator's, which stop while it is busy. */
const PATIENCE_BEATS = 10;

function describe({ tasks, refusal }: Report): string {
  return refusal === null ? tasks.map(({ id }) => id).join(', ') || 'idle' : `refuses: ${refusal}`;
}

/** The workers that a build hears from. It decides nothing about tasks: their leases are BullMQ's. */
export class Roster {
  /** The total threads of the workers that take tasks. */
  threads = 0;
  private readonly workers = new Map<string, { report: Report; beat: number }>();
  private readonly refusals = new Set<string>();
  private beats = 0;
  private hasSaidEmpty = false;

  constructor(
    private readonly queue: string,
    private readonly warn: (warning: string) => void,
  ) {}

  hear({ id, name, threads, tasks, bytesPerSecond, refusal }: Report): void {
    const report: Report = {
      id,
      name: String(name),
      threads: refusal === null ? Math.max(0, threads | 0) : 0,
      tasks: tasks.map((task) => ({ ...task })),
      bytesPerSecond: Number(bytesPerSecond) || 0,
      refusal,
    };
    this.drop(id);
    if (threads === 0) return;
    this.workers.set(id, { report, beat: this.beats });
    this.threads += report.threads;
    if (this.threads > 0) this.hasSaidEmpty = false;
    // A whole farm that is set up wrongly gets one warning.
    if (refusal === null || this.refusals.has(refusal)) return;
    this.refusals.add(refusal);
    this.warn(`the worker ${report.name} refuses this build: ${refusal}`);
  }

  beat(): void {
    this.beats++;
    for (const [id, { beat }] of this.workers) if (this.beats - beat > PATIENCE_BEATS) this.drop(id);
    if (this.beats > PATIENCE_BEATS / 2) this.warnIfEmpty();
  }

  warnIfEmpty(): void {
    if (this.threads > 0 || this.hasSaidEmpty) return;
    this.hasSaidEmpty = true;
    const state = this.workers.size > 0 ? 'every worker refuses this build' : 'no worker is connected';
    this.warn(`${state}; waiting for one. Start it with "vedic worker --queue ${this.queue} --root DIR"`);
  }

  activity(): WorkerActivity[] {
    return [...this.workers.values()]
      .map(({ report }) => ({ name: report.name, task: describe(report), bytesPerSecond: report.bytesPerSecond }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  private drop(id: string): void {
    this.threads -= this.workers.get(id)?.report.threads ?? 0;
    this.workers.delete(id);
  }
}
