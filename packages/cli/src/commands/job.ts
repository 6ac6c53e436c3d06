// What the commands that make or change an index have in common.
import type { JobOptions } from '@vedic/coordinator';
import type { Arguments } from '../arguments/arguments.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { JOB_OPTIONS } from '../job-options.js';
import { optimiseLater } from '../optimise-later.js';
import { write, writeJson } from '../terminal/output.js';
import { safeLine } from '../terminal/safe-text.js';
import { stopSignal } from '../terminal/signals.js';
import { ProgressDisplay } from '../views/progress-display.js';

/** An empty value of these is more likely an unset shell variable than a wish for the default. */
const NEVER_EMPTY = ['base-url', 'contact', 'queue', 'state'];

export function checkInputs(inputs: string[]): string[] {
  if (inputs.includes('')) throw new WrongCall('The name of a DUMP is empty.');
  if (inputs.includes('-') && process.stdin.isTTY)
    throw new WrongCall('- reads a dump from standard input, which is a terminal. Pipe the dump in, or name its file.');
  return inputs;
}

/** Runs a job with its progress on standard error, and then writes its result. */
export async function runJob<Result>(
  args: Arguments,
  out: string,
  job: (options: JobOptions) => Promise<Result>,
  summarise: (result: Result, out: string, ms: number) => string[],
): Promise<void> {
  for (const flag of NEVER_EMPTY) if (args.has(flag)) args.required(flag);
  const options = args.read(JOB_OPTIONS);
  const start = performance.now();
  const display = new ProgressDisplay();
  const signal = stopSignal();
  signal.addEventListener('abort', () => display.log('Stopping. A second Ctrl-C ends it at once.'));
  let result: Result;
  try {
    result = await job({
      ...options,
      out,
      signal,
      onProgress(progress) {
        if (progress.doneBytes > 0) optimiseLater();
        display.update(progress);
      },
      onWarning: (warning) => display.log(`warning: ${safeLine(warning)}`),
    });
  } finally {
    display.close();
  }
  // No pager here, since it would hold up a script that runs in a terminal.
  await (args.has('json')
    ? writeJson(result)
    : write(`${summarise(result, out, performance.now() - start).join('\n')}\n`));
}
