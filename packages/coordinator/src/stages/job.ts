import type { ProgressTracker } from '../progress.js';
import type { Scheduler } from '../scheduler.js';
import type { Settings } from '../settings.js';
import type { RangePlan } from './ranges.js';

/** What every stage works with. */
export interface Job {
  settings: Settings;
  scheduler: Scheduler;
  progress: ProgressTracker;
  rangePlan: RangePlan;
}

export const MIB = 2 ** 20;

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
