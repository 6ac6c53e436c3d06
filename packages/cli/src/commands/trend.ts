import type { Command } from '../arguments/command.js';
import { FILTER_FLAGS, filterOf, FORMAT_FLAGS, formatOf } from '../arguments/shared-flags.js';
import { exportRecords } from '../terminal/export.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { trendLines } from '../views/trend.js';
import { askOnce } from '../with-index.js';

export const trend: Command = {
  name: 'trend',
  usage: 'DIR QUERY... [options]',
  summary: 'Chart how many pages matched over time',
  takesText: true,
  flags: { by: { value: 'month|year', help: 'Length of a period (default month)' }, ...FILTER_FLAGS, ...FORMAT_FLAGS },
  notes: 'Each figure is the number of pages that matched at the end of its period.',
  examples: ['vedic trend wiki-index storm --by year', `vedic trend wiki-index '"tidal power"' --format csv`],
  async run(args) {
    const [directory, query] = args.directoryAndText('QUERY');
    const options = { ...filterOf(args), by: args.choice('by', ['month', 'year'] as const) };
    const format = formatOf(args);
    await askOnce(directory, (index) => {
      const result = index.trend(query, options);
      if (format === 'text') return writeLines(trendLines(result));
      return format === 'json' ? writeJson(result) : exportRecords(format, result.points, ['period', 'pages']);
    });
  },
};
