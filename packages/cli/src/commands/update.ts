import type { Command } from '../arguments/command.js';
import { JSON_OPTION } from '../arguments/formats.js';
import { JOB_OPTIONS, UPDATE_OPTIONS } from '../job-options.js';
import { update as updateIndex } from '../jobs.js';
import { updateSummaryLines } from '../views/stats.js';
import { checkInputs, runJob } from './job.js';

export const update: Command = {
  name: 'update',
  usage: 'DIR [DUMP...|URL] [options]',
  summary: 'Add newer dumps to an index, or catch up with its wiki',
  options: {
    ...UPDATE_OPTIONS,
    dropDeleted: { kind: 'switch', about: 'Undo --keep-deleted, so that the index follows what the wiki deletes' },
    ...JOB_OPTIONS,
    ...JSON_OPTION,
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
      ...args.read(UPDATE_OPTIONS),
      ...(args.has('drop-deleted') ? { keepDeleted: false } : {}),
    };
    await runJob(args, out, (job) => updateIndex({ ...options, ...job }), updateSummaryLines);
  },
};
