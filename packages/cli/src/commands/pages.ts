import { PAGES_OPTIONS } from '@vedic/query/options';
import type { Command } from '../arguments/command.js';
import { FORMAT_OPTIONS, formatOf } from '../arguments/formats.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { writeLines } from '../terminal/output.js';
import { pageLines } from '../views/pages.js';
import { withIndex } from '../with-index.js';

const COLUMNS = 'pageId title namespace versions firstTimestamp lastTimestamp redirectsTo'.split(' ');
const { namespaces, limit, offset } = PAGES_OPTIONS;
const OPTIONS = { namespaces, limit: { ...limit, default: Infinity }, offset };

export const pages: Command = {
  name: 'pages',
  usage: 'DIR [PREFIX...] [options]',
  summary: 'List titles, or those that start with some letters',
  takesText: true,
  options: { ...OPTIONS, ...FORMAT_OPTIONS },
  notes: 'Case and accents do not matter. With --namespace, leave the name of the namespace out of the PREFIX.',
  examples: ['vedic pages wiki-index Port', 'vedic pages wiki-index --namespace Talk --format csv'],
  async run(args) {
    const directory = args.directory(Infinity);
    const prefix = args.positionals.slice(1).join(' ');
    const options = { ...args.read(OPTIONS), prefix, onNote: args.notes.add };
    const format = formatOf(args);
    await withIndex(directory, (index) => {
      const { pages, truncated } =
        options.limit === undefined ? { pages: index.pagesAll(options), truncated: false } : index.pages(options);
      if (format === 'json') return exportJson('pages', pages, () => ({ truncated, notes: args.notes.all }));
      if (truncated) args.notes.add('There are more pages than --limit lets through.');
      return format === 'text' ? writeLines(pageLines(pages)) : exportRecords(format, pages, COLUMNS);
    });
  },
};
