import type { Command } from '../arguments/command.js';
import { JSON_OPTION } from '../arguments/formats.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { statsLines } from '../views/stats.js';
import { withIndex } from '../with-index.js';

export const stats: Command = {
  name: 'stats',
  usage: 'DIR [--json]',
  summary: 'Show what an index holds, and its size',
  options: JSON_OPTION,
  examples: ['vedic stats wiki-index'],
  async run(args) {
    await withIndex(args.directory(), (index) =>
      args.has('json') ? writeJson(index.stats()) : writeLines(statsLines(index.stats())),
    );
  },
};
