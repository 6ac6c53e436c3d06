import type { Command } from '../arguments/command.js';
import { RESOURCE_OPTIONS } from '../job-options.js';
import { note } from '../terminal/output.js';
import { safeJson, safeLine } from '../terminal/safe-text.js';
import { stopSignal } from '../terminal/signals.js';

const OPTIONS = {
  queue: { kind: 'text', value: 'URL', about: 'Take work from this Redis server, given as redis:// or rediss://' },
  roots: {
    kind: 'texts',
    value: 'DIR',
    default: 'the current one',
    about: 'Let the work read and write in this folder',
  },
  ...RESOURCE_OPTIONS,
} as const;

export const worker: Command = {
  name: 'worker',
  usage: '--queue URL [options]',
  summary: 'Run the tasks of builds started with --queue',
  options: { ...OPTIONS, json: { kind: 'switch', about: 'Write the log as JSON lines, for programs' } },
  notes:
    'The dumps and the index folder must have the same paths here as where the build runs. ' +
    'The variable `VEDIC_QUEUE_PASSWORD` may hold the password of the queue. Ctrl-C stops the worker.',
  examples: ['vedic worker --queue redis://queue.example.org --root /mnt/wiki'],
  async run(args) {
    args.allowAtMost(0);
    const options = { queue: args.required('queue'), ...args.read(OPTIONS), signal: stopSignal() };
    function onLog(message: string): void {
      const time = new Date().toISOString();
      note(args.has('json') ? safeJson({ time, message }) : `${time} ${safeLine(message)}`);
    }
    await (await import('@vedic/coordinator')).runWorker({ ...options, onLog });
  },
};
