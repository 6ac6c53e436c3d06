import type { BuildOptions, BuildReport, UpdateOptions, UpdateReport, UpgradeOptions } from '@vedic/coordinator';
import { open, type Stats } from '@vedic/query';

export type {
  BuildOptions,
  BuildProgress,
  Stage,
  UpdateOptions,
  UpgradeOptions,
  WorkerActivity,
} from '@vedic/coordinator';
export { open, VedicError, type ErrorCode } from '@vedic/query';
export type * from '@vedic/query/types';

export type BuildResult = Stats & BuildReport;
export type UpdateResult = Stats & UpdateReport;

/** Loaded on demand, so that programs which only search never load SQLite or the thread pool. */
function coordinator(): Promise<typeof import('@vedic/coordinator')> {
  return import('@vedic/coordinator');
}

function withStats<Report>(report: Report, folder: string): Stats & Report {
  const index = open(folder);
  try {
    return { ...index.stats(), ...report };
  } finally {
    index.close();
  }
}

/** Builds an index from history dumps or a live wiki, or resumes the unfinished build in `options.out`. */
export async function build(options: BuildOptions): Promise<BuildResult> {
  return withStats(await (await coordinator()).build(options), options.out);
}

/** Adds newer dumps to the index in `options.out`, or catches up with its live wiki. */
export async function update(options: UpdateOptions): Promise<UpdateResult> {
  return withStats(await (await coordinator()).update(options), options.out);
}

/** Brings the index in `options.out` to the current format, from the index alone. */
export async function upgrade(options: UpgradeOptions): Promise<BuildResult> {
  return withStats(await (await coordinator()).upgrade(options), options.out);
}
