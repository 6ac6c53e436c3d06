import type { TrendOptions } from '@vedic/query';
import { compareTrends, trendRecords } from '@vedic/query/tables';
import type { Command } from '../arguments/command.js';
import { FILTER_FLAGS, filterOf, FORMAT_FLAGS, formatOf } from '../arguments/shared-flags.js';
import { exportRecords } from '../terminal/export.js';
import { TIME_LIMIT_FLAG, timeLimitOf, Waiting } from '../terminal/long-question.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { trendLines } from '../views/trend.js';
import { withIndex } from '../with-index.js';
import { directoryAndQuery } from './query-text.js';

export const trend: Command = {
  name: 'trend',
  usage: 'DIR QUERY... [options]',
  summary: 'Chart how many pages matched over time',
  takesText: true,
  flags: {
    by: { value: 'month|year', help: 'Length of a period (default month)' },
    occurrences: { help: 'Count how often the query occurs, and not only in how many pages' },
    compare: { value: 'QUERY', repeats: true, help: 'Draw this query beside the first; repeatable' },
    'skip-reverted': { help: 'Versions that were soon reverted do not match' },
    ...FILTER_FLAGS,
    ...TIME_LIMIT_FLAG,
    ...FORMAT_FLAGS,
  },
  notes: 'Each figure is counted in the versions that were live at the end of its period.',
  examples: [
    'vedic trend wiki-index storm --by year',
    'vedic trend wiki-index diesel --compare tidal --occurrences',
    `vedic trend wiki-index '"tidal power"' --format csv`,
  ],
  async run(args) {
    const [directory, query] = directoryAndQuery(args);
    const queries = [query, ...(args.texts('compare') ?? [])];
    const format = formatOf(args);
    const waiting = new Waiting(args.notes.add);
    const options: TrendOptions = {
      ...filterOf(args),
      ...waiting.options,
      by: args.choice('by', ['month', 'year'] as const),
      occurrences: args.has('occurrences'),
      skipReverted: args.has('skip-reverted'),
      timeLimitMs: timeLimitOf(args),
    };
    await withIndex(directory, (index) => {
      const result = args.notes.into(waiting.for(() => compareTrends(index, queries, options)));
      if (format === 'text') return writeLines(trendLines(result));
      return format === 'json' ? writeJson(result) : exportRecords(format, ...trendRecords(result, options));
    });
  },
};
