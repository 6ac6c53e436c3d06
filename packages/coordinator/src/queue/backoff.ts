import { setTimeout as sleep } from 'node:timers/promises';

const SHORTEST_MS = 250;
const LONGEST_MS = 4000;

/** A pause after a failure, which doubles for as long as failures keep coming. */
export class Backoff {
  private pauseMs = 0;
  private until = -Infinity;

  get isPausing(): boolean {
    return performance.now() < this.until;
  }

  /** Failures that come during a pause share it. */
  fail(): void {
    if (this.isPausing) return;
    const now = performance.now();
    this.pauseMs = now - this.until > LONGEST_MS ? SHORTEST_MS : Math.min(2 * this.pauseMs, LONGEST_MS);
    this.until = now + this.pauseMs;
  }

  /** Waits out the pause, if there is one, or until the signal. */
  async passed(signal: AbortSignal): Promise<void> {
    if (this.isPausing) await sleep(this.until - performance.now(), undefined, { signal }).catch(() => {});
  }
}
