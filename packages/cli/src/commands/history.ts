import type { Command } from '../arguments/command.js';
import { FORMAT_FLAGS, formatOf } from '../arguments/shared-flags.js';
import { exportRecords } from '../terminal/export.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { historyLines } from '../views/history.js';
import { askOnce } from '../with-index.js';

const COLUMNS = 'revisionId timestamp contributor comment minor tokens change unknown revertsTo reverted'.split(' ');

export const history: Command = {
  name: 'history',
  usage: 'DIR TITLE... [options]',
  summary: 'List the versions of a page, oldest first',
  takesText: true,
  flags: {
    limit: { value: 'N', help: 'Versions to list (default: all)' },
    offset: { value: 'N', help: 'Versions to pass over first' },
    ...FORMAT_FLAGS,
  },
  examples: [
    'vedic history wiki-index "Port Ansel"',
    'vedic history wiki-index https://example.org/wiki/Port_Ansel --format csv',
  ],
  async run(args) {
    const [directory, title] = args.directoryAndText('TITLE');
    const options = { limit: args.integer('limit'), offset: args.integer('offset') };
    const format = formatOf(args);
    await askOnce(directory, (index) => {
      const result = index.history(title, options);
      if (format === 'text') return writeLines(historyLines(result));
      return format === 'json' ? writeJson(result) : exportRecords(format, result.versions, COLUMNS);
    });
  },
};
