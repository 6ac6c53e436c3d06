import { HISTORY_OPTIONS } from '@vedic/query/options';
import type { Command } from '../arguments/command.js';
import { FORMAT_OPTIONS, formatOf } from '../arguments/formats.js';
import { exportRecords } from '../terminal/export.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { historyLines } from '../views/history.js';
import { withIndex } from '../with-index.js';

const COLUMNS = 'revisionId timestamp contributor comment minor tokens change unknown revertsTo reverted'.split(' ');

export const history: Command = {
  name: 'history',
  usage: 'DIR TITLE... [options]',
  summary: 'List the versions of a page',
  takesText: true,
  options: { ...HISTORY_OPTIONS, ...FORMAT_OPTIONS },
  examples: [
    'vedic history wiki-index "Port Ansel"',
    'vedic history wiki-index "Port Ansel" --from "June 2010" --newest-first',
    'vedic history wiki-index https://example.org/wiki/Port_Ansel --format csv',
  ],
  async run(args) {
    const [directory, title] = args.directoryAndText('TITLE');
    const options = args.read(HISTORY_OPTIONS);
    const format = formatOf(args);
    await withIndex(directory, (index) => {
      const result = args.notes.into(index.history(title, options));
      if (format === 'text') return writeLines(historyLines(result));
      return format === 'json' ? writeJson(result) : exportRecords(format, result.versions, COLUMNS);
    });
  },
};
