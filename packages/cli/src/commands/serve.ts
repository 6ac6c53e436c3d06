import type { Command } from '../arguments/command.js';
import { write, writeJson } from '../terminal/output.js';
import { safeLine } from '../terminal/safe-text.js';
import { stopSignal } from '../terminal/signals.js';
import { style } from '../terminal/style.js';
import { INPUT_FLAGS } from './job.js';
import { keepUpdating } from './serve-updates.js';

export const serve: Command = {
  name: 'serve',
  usage: 'DIR [options]',
  summary: 'Explore an index in the browser, or over HTTP',
  flags: {
    port: { value: 'N', help: 'Port to listen on (default 8080; 0 picks a free one)' },
    host: { value: 'HOST', help: 'Address to listen on (default 127.0.0.1)' },
    threads: { value: 'N', help: 'Threads that answer queries (default 2 to 4)' },
    'timeout-ms': { value: 'N', help: 'Deadline of a query (default 10000)' },
    'base-url': INPUT_FLAGS['base-url'],
    'update-every': { value: 'PERIOD', help: 'Catch up with the live wiki this often, such as 10m' },
    contact: INPUT_FLAGS.contact,
    json: { help: 'Print the URL as JSON' },
  },
  examples: ['vedic serve wiki-index', 'vedic serve wiki-index --port 9000 --update-every 10m'],
  async run(args) {
    const options = {
      dir: args.directory(),
      port: args.integer('port'),
      host: args.text('host'),
      threads: args.integer('threads'),
      baseUrl: args.text('base-url'),
      timeoutMs: args.integer('timeout-ms'),
    };
    const pauseMs = args.milliseconds('update-every');
    if (args.has('contact') && !pauseMs) args.notes.add('--contact is only used with --update-every.');
    const signal = stopSignal();
    const stopped = new Promise((resolve) => signal.addEventListener('abort', resolve));
    const server = await (await import('@vedic/web')).serve(options);
    try {
      const line = `Serving ${safeLine(options.dir)} at ${style.cyan(server.url)} (Ctrl-C stops it)`;
      await (args.has('json') ? writeJson({ url: server.url }) : write(`${line}\n`));
      if (pauseMs) await keepUpdating({ out: options.dir, contact: args.text('contact'), signal }, pauseMs);
      await stopped;
    } finally {
      await server.close();
    }
  },
};
