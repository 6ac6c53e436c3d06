import type { Command } from '../arguments/command.js';
import { JSON_OPTION } from '../arguments/formats.js';
import { JOB_OPTIONS } from '../job-options.js';
import { upgrade as upgradeIndex } from '../jobs.js';
import { upgradeSummaryLines } from '../views/stats.js';
import { runJob } from './job.js';

export const upgrade: Command = {
  name: 'upgrade',
  usage: 'DIR [options]',
  summary: 'Rewrite an older index in the current format',
  options: { ...JOB_OPTIONS, ...JSON_OPTION },
  notes: 'It needs no dump. The old index answers until the new one is whole, so the disk must hold both.',
  examples: ['vedic upgrade wiki-index'],
  run: (args) => runJob(args, args.directory(), upgradeIndex, upgradeSummaryLines),
};
