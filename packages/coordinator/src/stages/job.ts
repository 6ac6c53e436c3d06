import type { ProgressTracker } from '../progress.js';
import type { Scheduler } from '../scheduler.js';
import type { Settings } from '../settings.js';

/** What every stage works with. */
export interface Job {
  settings: Settings;
  scheduler: Scheduler;
  progress: ProgressTracker;
  warn(warning: string): void;
}

export { MIB } from '../settings.js';

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
