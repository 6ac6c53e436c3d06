import { compareTrends, trendRecords } from '@vedic/query/tables';
import { TIME_LIMIT, TREND_OPTIONS } from '@vedic/query/options';
import type { Command } from '../arguments/command.js';
import { FORMAT_OPTIONS, formatOf } from '../arguments/formats.js';
import { exportRecords } from '../terminal/export.js';
import { Waiting } from '../terminal/long-question.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { trendLines } from '../views/trend.js';
import { withIndex } from '../with-index.js';
import { directoryAndQuery } from './query-text.js';

const OPTIONS = {
  compare: { kind: 'texts', value: 'QUERY', about: 'Draw this query beside the first' },
  ...TREND_OPTIONS,
  ...TIME_LIMIT,
} as const;

export const trend: Command = {
  name: 'trend',
  usage: 'DIR QUERY... [options]',
  summary: 'Chart how many pages matched over time',
  takesText: true,
  options: { ...OPTIONS, ...FORMAT_OPTIONS },
  notes: 'Each figure counts the wiki as it was at the end of that month or year.',
  examples: [
    'vedic trend wiki-index storm --by year',
    'vedic trend wiki-index diesel --compare tidal --occurrences',
    `vedic trend wiki-index '"tidal power"' --format csv`,
  ],
  async run(args) {
    const [directory, query] = directoryAndQuery(args);
    const format = formatOf(args);
    const waiting = new Waiting(args.notes.add);
    const { compare = [], ...options } = { ...args.read(OPTIONS), ...waiting.options };
    await withIndex(directory, (index) => {
      const result = args.notes.into(waiting.for(() => compareTrends(index, [query, ...compare], options)));
      if (format === 'text') return writeLines(trendLines(result));
      return format === 'json' ? writeJson(result) : exportRecords(format, ...trendRecords(result, options));
    });
  },
};
