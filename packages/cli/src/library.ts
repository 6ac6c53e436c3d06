import type { BuildOptions, JobOptions, UpdateOptions, UpgradeOptions } from '@vedic/coordinator';
import { asField } from '@vedic/query/options';
import { asFlag } from './arguments/flags.js';
import { BUILD_OPTIONS, JOB_OPTIONS, UPDATE_OPTIONS } from './job-options.js';
import * as jobs from './jobs.js';
import type { BuildResult, UpdateResult } from './jobs.js';

export type {
  BuildOptions,
  BuildProgress,
  Stage,
  UpdateOptions,
  UpgradeOptions,
  WorkerActivity,
} from '@vedic/coordinator';
export { open, VedicError } from '@vedic/query';
export type * from '@vedic/query/types';
export type { BuildResult, UpdateResult };

/** Puts the library's names in place of flags. Text in quotes, and a command to run, stay as they are. */
function withFields(message: string): string {
  const names = Object.keys({ ...BUILD_OPTIONS, ...UPDATE_OPTIONS, ...JOB_OPTIONS });
  return message.replace(/"[^"]*"|\| vedic .*|(?<=^| )--[a-z-]+(?=[.,]?(?: |$))/g, (found) => {
    const name = names.find((each) => asFlag(each) === found);
    return name ? asField(name) : found;
  });
}

/** A job's messages may come from other threads and machines, as plain text. So they are reworded on their way out. */
async function run<Options extends JobOptions, Result extends BuildResult>(
  job: (options: Options) => Promise<Result>,
  options: Options,
): Promise<Result> {
  try {
    const result = await job({ ...options, onWarning: (warning) => options.onWarning?.(withFields(warning)) });
    return { ...result, warnings: result.warnings.map(withFields) };
  } catch (error) {
    if (error instanceof Error && error.name === 'VedicError') error.message = withFields(error.message);
    throw error;
  }
}

/** Builds an index from history dumps or a live wiki, or resumes the unfinished build in `options.out`. */
export function build(options: BuildOptions): Promise<BuildResult> {
  return run(jobs.build, options);
}

/** Adds newer dumps to the index in `options.out`, or catches up with its live wiki. */
export function update(options: UpdateOptions): Promise<UpdateResult> {
  return run(jobs.update, options);
}

/** Brings the index in `options.out` to the current format, from the index alone. */
export function upgrade(options: UpgradeOptions): Promise<BuildResult> {
  return run(jobs.upgrade, options);
}
