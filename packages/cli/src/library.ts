import type { BuildOptions, BuildReport } from '@vedic/coordinator';
import { open, type Stats } from '@vedic/query';

export type { BuildOptions, BuildProgress, Stage, WorkerActivity } from '@vedic/coordinator';
export { open, VedicError, type ErrorCode } from '@vedic/query';
export type * from '@vedic/query/types';

export type BuildResult = Stats & BuildReport;

/** Builds an index from history dumps, or resumes the unfinished build in `options.out`. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  // Loaded on demand, so that programs which only search never load SQLite or the thread pool.
  const coordinator = await import('@vedic/coordinator');
  const report = await coordinator.build(options);
  const index = open(options.out);
  try {
    return { ...index.stats(), ...report };
  } finally {
    index.close();
  }
}
