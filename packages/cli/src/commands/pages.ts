import type { Command } from '../arguments/command.js';
import { FILTER_FLAGS, filterOf, FORMAT_FLAGS, formatOf } from '../arguments/shared-flags.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { note, writeJson, writeLines } from '../terminal/output.js';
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
    const notes: string[] = [];
    const options = {
      prefix: args.positionals.slice(1).join(' '),
      namespaces: filterOf(args).namespaces,
      offset: args.integer('offset'),
      onNote: (sentence: string) => notes.push(sentence),
    };
    const [limit, format] = [args.integer('limit'), formatOf(args)];
    await withIndex(directory, async (index) => {
      const some = limit === undefined ? null : index.pages({ ...options, limit });
      const listed = some?.pages ?? index.pagesAll(options);
      notes.forEach(note);
      if (format === 'json')
        return some ? writeJson(some) : exportJson('pages', listed, () => ({ truncated: false, notes }));
      await (format === 'text' ? writeLines(pageLines(listed)) : exportRecords(format, listed, COLUMNS));
      if (some?.truncated) note('There are more pages than --limit lets through.');
    });
  },
};
