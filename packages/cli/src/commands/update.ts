import type { Command } from '../arguments/command.js';
import { update as updateIndex } from '../library.js';
import { updateSummaryLines } from '../views/stats.js';
import { checkInputs, INPUT_FLAGS, inputOptionsOf, JOB_FLAGS, runJob } from './job.js';

export const update: Command = {
  name: 'update',
  usage: 'DIR [DUMP...|URL] [options]',
  summary: 'Add newer dumps to an index, or catch up with its wiki',
  flags: {
    compact: { help: 'Merge all segments, and take what is dead out of the files' },
    ...INPUT_FLAGS,
    'drop-deleted': { help: 'End --keep-deleted' },
    recheck: { help: "Compare every revision with a live wiki's, for what its log does not show" },
    ...JOB_FLAGS,
  },
  notes:
    'Dumps may be full, incremental or overlapping, and come in any order. Without DUMP or URL, the index follows ' +
    'the wiki that it last fetched from. The options of its build still hold, and it answers all the while.',
  examples: [
    'vedic update wiki-index wiki-20260102-pages-meta-hist-incr.xml.bz2',
    'vedic update wiki-index https://wiki.example.org/wiki/Main_Page',
    'vedic update wiki-index',
  ],
  async run(args) {
    const out = args.directory(Infinity);
    args.forbidTogether('keep-deleted', 'drop-deleted');
    const options = {
      inputs: checkInputs(args.positionals.slice(1)),
      ...inputOptionsOf(args),
      ...(args.has('drop-deleted') ? { keepDeleted: false } : {}),
      recheck: args.has('recheck') || undefined,
      compact: args.has('compact'),
    };
    await runJob(args, out, (job) => updateIndex({ ...options, ...job }), updateSummaryLines);
  },
};
