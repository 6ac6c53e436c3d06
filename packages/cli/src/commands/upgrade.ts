import type { Command } from '../arguments/command.js';
import { upgrade as upgradeIndex } from '../library.js';
import { upgradeSummaryLines } from '../views/stats.js';
import { JOB_FLAGS, runJob } from './job.js';

export const upgrade: Command = {
  name: 'upgrade',
  usage: 'DIR [options]',
  summary: 'Rewrite an older index in the current format',
  flags: JOB_FLAGS,
  notes: 'It needs no dump. The old index answers until the new one is whole, so the disk must hold both.',
  examples: ['vedic upgrade wiki-index'],
  run: (args) => runJob(args, args.directory(), upgradeIndex, upgradeSummaryLines),
};
