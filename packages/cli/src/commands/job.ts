// What the commands that make or change an index have in common.
import type { InputOptions, JobOptions } from '@vedic/coordinator';
import type { Arguments } from '../arguments/arguments.js';
import type { Flags } from '../arguments/command.js';
import { JSON_FLAG, RESOURCE_FLAGS } from '../arguments/shared-flags.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { write, writeJson } from '../terminal/output.js';
import { safeLine } from '../terminal/safe-text.js';
import { stopSignal } from '../terminal/signals.js';
import { ProgressDisplay } from '../views/progress-display.js';

export const JOB_FLAGS: Flags = {
  ...RESOURCE_FLAGS,
  queue: { value: 'URL', help: 'Hand the tasks to "vedic worker" processes through Redis' },
  state: { value: 'FILE', help: 'Where to keep the job state (default: in DIR)' },
  ...JSON_FLAG,
};

export const INPUT_FLAGS: Flags = {
  'base-url': { value: 'URL', help: 'The address of any page of the wiki, for links' },
  salvage: { help: 'Keep every whole revision of a damaged dump' },
  'same-wiki': { help: 'The dumps are of one wiki that was renamed or moved' },
  page: { value: 'TITLE', repeats: true, help: 'From a live wiki, take only this page; repeatable' },
  'whole-wiki': { help: 'Fetch a live wiki even if it has over a million revisions' },
  'keep-deleted': { help: 'Keep what a live wiki deletes or hides later' },
  contact: { value: 'TEXT', help: 'Your e-mail address or user page, for the admins of a live wiki' },
};

function given(args: Arguments, flag: string): string | undefined {
  return args.has(flag) ? args.required(flag) : undefined;
}

export function checkInputs(inputs: string[]): string[] {
  if (inputs.includes('')) throw new WrongCall('The name of a DUMP is empty.');
  if (inputs.includes('-') && process.stdin.isTTY)
    throw new WrongCall('- reads a dump from standard input, which is a terminal. Pipe the dump in, or name its file.');
  return inputs;
}

export function inputOptionsOf(args: Arguments): InputOptions {
  return {
    baseUrl: given(args, 'base-url'),
    salvage: args.has('salvage'),
    sameWiki: args.has('same-wiki'),
    pages: args.texts('page'),
    wholeWiki: args.has('whole-wiki') || undefined,
    keepDeleted: args.has('keep-deleted') || undefined,
    contact: given(args, 'contact'),
  };
}

/** Runs a job with its progress on standard error, and then writes its result. */
export async function runJob<Result>(
  args: Arguments,
  out: string,
  job: (options: JobOptions) => Promise<Result>,
  summarise: (result: Result, out: string, ms: number) => string[],
): Promise<void> {
  const resources = { threads: args.integer('threads'), memory: args.bytes('memory') };
  const places = { out, queue: given(args, 'queue'), state: given(args, 'state') };
  const start = performance.now();
  const display = new ProgressDisplay();
  const signal = stopSignal();
  signal.addEventListener('abort', () => display.log('Stopping. A second Ctrl-C ends it at once.'));
  let result: Result;
  try {
    result = await job({
      ...resources,
      ...places,
      signal,
      onProgress: (progress) => display.update(progress),
      onWarning: (warning) => display.log(`warning: ${safeLine(warning)}`),
    });
  } finally {
    display.close();
  }
  // Not through the pager, which would keep a script that someone is watching from going on.
  await (args.has('json')
    ? writeJson(result)
    : write(`${summarise(result, out, performance.now() - start).join('\n')}\n`));
}
