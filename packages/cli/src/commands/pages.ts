import type { Command } from '../arguments/command.js';
import { FILTER_FLAGS, filterOf, FORMAT_FLAGS, formatOf } from '../arguments/shared-flags.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { writeLines } from '../terminal/output.js';
import { pageLines } from '../views/pages.js';
import { withIndex } from '../with-index.js';

const COLUMNS = 'pageId title namespace versions firstTimestamp lastTimestamp redirectsTo'.split(' ');

export const pages: Command = {
  name: 'pages',
  usage: 'DIR [PREFIX...] [options]',
  summary: 'List titles by prefix and namespace',
  takesText: true,
  flags: {
    namespace: FILTER_FLAGS.namespace,
    limit: { value: 'N', help: 'Pages to list (default: all)' },
    offset: { value: 'N', help: 'Pages to pass over first' },
    ...FORMAT_FLAGS,
  },
  notes: 'Case and accents do not matter. Beside --namespace, the prefix is what follows the name of the namespace.',
  examples: ['vedic pages wiki-index Port', 'vedic pages wiki-index --namespace Talk --format csv'],
  async run(args) {
    const directory = args.directory(Infinity);
    const options = {
      prefix: args.positionals.slice(1).join(' '),
      namespaces: filterOf(args).namespaces,
      offset: args.integer('offset'),
      onNote: args.notes.add,
    };
    const [limit, format] = [args.integer('limit'), formatOf(args)];
    await withIndex(directory, (index) => {
      const { pages, truncated } =
        limit === undefined ? { pages: index.pagesAll(options), truncated: false } : index.pages({ ...options, limit });
      if (format === 'json') return exportJson('pages', pages, () => ({ truncated, notes: args.notes.all }));
      if (truncated) args.notes.add('There are more pages than --limit lets through.');
      return format === 'text' ? writeLines(pageLines(pages)) : exportRecords(format, pages, COLUMNS);
    });
  },
};
