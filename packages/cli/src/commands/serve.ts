import type { Command } from '../arguments/command.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { safeLine } from '../terminal/safe-text.js';
import { stopSignal } from '../terminal/signals.js';
import { style } from '../terminal/style.js';

export const serve: Command = {
  name: 'serve',
  usage: 'DIR [options]',
  summary: 'Explore an index in the browser, or over HTTP',
  flags: {
    port: { value: 'N', help: 'Port to listen on (default 8080; 0 picks a free one)' },
    host: { value: 'HOST', help: 'Address to listen on (default 127.0.0.1)' },
    threads: { value: 'N', help: 'Threads that answer queries (default 2 to 4)' },
    'timeout-ms': { value: 'N', help: 'Deadline of a query (default 10000)' },
    'base-url': { value: 'URL', help: 'The address of any page of the wiki, for links' },
    json: { help: 'Print the URL as JSON' },
  },
  examples: ['vedic serve wiki-index', 'vedic serve wiki-index --port 9000'],
  async run(args) {
    const options = {
      dir: args.directory(),
      port: args.integer('port'),
      host: args.text('host'),
      threads: args.integer('threads'),
      baseUrl: args.text('base-url'),
      timeoutMs: args.integer('timeout-ms'),
    };
    const stopped = new Promise((resolve) => stopSignal().addEventListener('abort', resolve));
    const server = await (await import('@vedic/web')).serve(options);
    try {
      const line = `Serving ${safeLine(options.dir)} at ${style.cyan(server.url)} (Ctrl-C stops it)`;
      await (args.has('json') ? writeJson({ url: server.url }) : writeLines([line]));
      await stopped;
    } finally {
      await server.close();
    }
  },
};
