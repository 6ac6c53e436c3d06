import type { Command } from '../arguments/command.js';
import { JSON_OPTION } from '../arguments/formats.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { statusLines } from '../views/status.js';

export const status: Command = {
  name: 'status',
  usage: 'DIR [--json]',
  summary: 'Show how far a build or an update has come',
  options: JSON_OPTION,
  examples: ['vedic status wiki-index'],
  async run(args) {
    const directory = args.directory();
    const coordinator = await import('@vedic/coordinator');
    const result = await coordinator.status(directory);
    await (args.has('json') ? writeJson(result) : writeLines(statusLines(result)));
  },
};
