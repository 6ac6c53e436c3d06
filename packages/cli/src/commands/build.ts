import type { Arguments } from '../arguments/arguments.js';
import type { Command } from '../arguments/command.js';
import { JSON_FLAG, RESOURCE_FLAGS } from '../arguments/shared-flags.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { build as buildIndex, type BuildOptions, type BuildResult } from '../library.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { safeLine } from '../terminal/safe-text.js';
import { stopSignal } from '../terminal/signals.js';
import { ProgressDisplay } from '../views/progress-display.js';
import { buildSummaryLines } from '../views/stats.js';

function buildOptionsOf(args: Arguments): BuildOptions {
  if (args.positionals.length === 0) throw new WrongCall('DUMP is missing: name a file, a folder of them, or -.');
  if (args.positionals.includes('')) throw new WrongCall('The name of a DUMP is empty.');
  if (args.positionals.includes('-') && process.stdin.isTTY) {
    throw new WrongCall('- reads a dump from standard input, which is a terminal. Pipe the dump in, or name its file.');
  }
  return {
    inputs: args.positionals,
    out: args.required('out'),
    threads: args.integer('threads'),
    memory: args.bytes('memory'),
    maxVersions: args.integer('max-versions'),
    namespaces: args.integers('namespace'),
    skipRedirects: args.has('skip-redirects'),
    salvage: args.has('salvage'),
    force: args.has('force'),
    blockWidth: args.integer('block-width'),
    chunkSize: args.integer('chunk-size'),
    fragmentSize: args.integer('fragment-size'),
    queue: args.has('queue') ? args.required('queue') : undefined,
    state: args.has('state') ? args.required('state') : undefined,
  };
}

async function buildWithProgress(options: BuildOptions): Promise<BuildResult> {
  const display = new ProgressDisplay();
  const signal = stopSignal();
  signal.addEventListener('abort', () => display.log('Stopping. A second Ctrl-C ends it at once.'));
  try {
    return await buildIndex({
      ...options,
      signal,
      onProgress: (progress) => {
        display.update(progress);
      },
      onWarning: (warning) => display.log(`warning: ${safeLine(warning)}`),
    });
  } finally {
    display.close();
  }
}

export const build: Command = {
  name: 'build',
  usage: 'DUMP... --out DIR [options]',
  summary: 'Build an index from MediaWiki history dumps',
  flags: {
    out: { value: 'DIR', help: 'The index folder' },
    ...RESOURCE_FLAGS,
    'max-versions': { value: 'N', help: 'Keep only the newest N versions of each page' },
    namespace: { value: 'N', repeats: true, help: 'Keep only pages in this namespace; repeatable' },
    'skip-redirects': { help: 'Leave out redirects' },
    salvage: { help: 'Keep every whole revision of a damaged dump' },
    force: { help: 'Replace the index that DIR holds' },
    queue: { value: 'URL', help: 'Hand the tasks to "vedic worker" processes through Redis' },
    state: { value: 'FILE', help: 'Where to keep the job state (default: in DIR)' },
    'block-width': { value: 'N', help: 'Tuning: values in a block of the frequency vectors' },
    'chunk-size': { value: 'N', help: 'Tuning: postings in a chunk' },
    'fragment-size': { value: 'N', help: 'Tuning: typical bytes in a fragment' },
    ...JSON_FLAG,
  },
  notes:
    'A DUMP is a file of XML, plain or as gz, bz2, 7z, xz or zst; a folder of them; or - for standard input. ' +
    'Running the same command again resumes a build that was stopped.',
  examples: [
    'vedic build wiki-history.xml.7z --out wiki-index',
    'vedic build dumps/ --out wiki-index --namespace 0 --memory 4G',
  ],
  async run(args) {
    const options = buildOptionsOf(args);
    const start = performance.now();
    const result = await buildWithProgress(options);
    if (args.has('json')) await writeJson(result);
    else await writeLines(buildSummaryLines(result, options.out, performance.now() - start));
  },
};
