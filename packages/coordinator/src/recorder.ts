import PQueue from 'p-queue';
import { syncOutput, type ResultOf, type Task } from '@vedic/common';

/** Outputs that are synced at once. On a disk that falls further behind, tasks wait. */
const SYNCS = 4;

/** Records each result once its output is on the disk. The job goes on meanwhile, which saves a tenth of a build. */
export class Recorder {
  private readonly syncs = new PQueue({ concurrency: SYNCS });
  private failure: unknown;

  /** `folder` holds the outputs, and is null if they come synced. */
  constructor(private readonly folder: string | null) {}

  /** Returns once there is room for another. Like `drain`, it throws what an earlier sync or record threw. */
  async add(result: ResultOf<Task>, record: () => void): Promise<void> {
    const { folder } = this;
    if (folder === null) return record();
    void this.syncs.add(() =>
      syncOutput(folder, result)
        .then(record)
        .catch((error: unknown) => (this.failure ??= error)),
    );
    await this.syncs.onSizeLessThan(1);
    if (this.failure) throw this.failure;
  }

  async drain(): Promise<void> {
    await this.syncs.onIdle();
    if (this.failure) throw this.failure;
  }
}
