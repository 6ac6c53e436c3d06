import { setTimeout as sleep } from 'node:timers/promises';
import type { UpdateOptions } from '@vedic/coordinator';
import { WrongCall } from '../arguments/wrong-call.js';
import { isExpected } from '../failure.js';
import { update } from '../jobs.js';
import { note } from '../terminal/output.js';
import { safeLine } from '../terminal/safe-text.js';
import { counted, duration } from '../terminal/units.js';

function log(message: string): void {
  note(`${new Date().toISOString().slice(0, 19)}Z ${safeLine(message)}`);
}

/** Catches up with the index's wiki now, and again `pauseMs` after each time, until the signal. */
export async function keepUpdating(options: UpdateOptions & { signal: AbortSignal }, pauseMs: number): Promise<void> {
  const { out, signal } = options;
  while (!signal.aborted) {
    try {
      // One thread, so that the others go on answering.
      const { added, removed } = await update({ ...options, threads: 1, onWarning: (text) => log(`warning: ${text}`) });
      if (added + removed > 0)
        log(`Updated: ${counted(added, 'version')} added, ${counted(removed, 'version')} removed.`);
    } catch (error) {
      if (signal.aborted) return;
      if (isExpected(error) && error.code === 'USAGE' && error.details.parameter === 'inputs')
        throw new WrongCall(`--update-every needs an index that follows a wiki. First run "vedic update ${out} URL".`);
      // A wiki that is down is no reason to stop serving what the index has.
      log(`The update failed, and is tried again in ${duration(pauseMs)}. ${(error as Error).message}`);
    }
    await sleep(pauseMs, undefined, { signal }).catch(() => {});
  }
}
