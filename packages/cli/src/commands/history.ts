import type { Command } from '../arguments/command.js';
import { FORMAT_FLAGS, formatOf } from '../arguments/shared-flags.js';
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
  flags: {
    from: { value: 'TIME', help: 'Only versions written at this time or later' },
    to: { value: 'TIME', help: 'Only versions written at this time or earlier' },
    user: { value: 'NAME', repeats: true, help: 'Only versions by this name, address or address range; repeatable' },
    'newest-first': { help: 'Start with the newest version' },
    limit: { value: 'N', help: 'Versions to list (default: all)' },
    offset: { value: 'N', help: 'Versions to pass over first' },
    ...FORMAT_FLAGS,
  },
  examples: [
    'vedic history wiki-index "Port Ansel"',
    'vedic history wiki-index "Port Ansel" --from "June 2010" --newest-first',
    'vedic history wiki-index https://example.org/wiki/Port_Ansel --format csv',
  ],
  async run(args) {
    const [directory, title] = args.directoryAndText('TITLE');
    const options = {
      ...{ from: args.text('from'), to: args.text('to'), user: args.texts('user') },
      ...{ newestFirst: args.has('newest-first'), limit: args.integer('limit'), offset: args.integer('offset') },
    };
    const format = formatOf(args);
    await withIndex(directory, (index) => {
      const result = args.notes.into(index.history(title, options));
      if (format === 'text') return writeLines(historyLines(result));
      return format === 'json' ? writeJson(result) : exportRecords(format, result.versions, COLUMNS);
    });
  },
};
