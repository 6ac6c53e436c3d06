import type { EditsOptions } from '@vedic/query';
import { editTable } from '@vedic/query/tables';
import type { Arguments } from '../arguments/arguments.js';
import type { Command } from '../arguments/command.js';
import { FILTER_FLAGS, filterOf, FORMAT_FLAGS, formatOf } from '../arguments/shared-flags.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { TIME_LIMIT_FLAG, timeLimitOf, Waiting } from '../terminal/long-question.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { allEditLines, editLines } from '../views/edits.js';
import { withIndex } from '../with-index.js';

function optionsOf(args: Arguments): EditsOptions {
  return {
    ...filterOf(args),
    ...{ user: args.texts('user'), summary: args.text('summary'), from: args.text('from'), to: args.text('to') },
    ...{
      added: args.text('added'),
      removed: args.text('removed'),
      text: args.has('text'),
      timeLimitMs: timeLimitOf(args),
    },
  };
}

export const edits: Command = {
  name: 'edits',
  usage: 'DIR [options]',
  summary: 'List edits by contributor, summary, text, page or time',
  flags: {
    user: { value: 'NAME', repeats: true, help: 'Only edits by this name, address or address range; repeatable' },
    summary: { value: 'QUERY', help: 'Only edits whose summary matches this query' },
    added: { value: 'TEXT', help: 'Only edits that added this text' },
    removed: { value: 'TEXT', help: 'Only edits that removed this text' },
    ...FILTER_FLAGS,
    from: { value: 'TIME', help: 'Only edits made at this time or later' },
    to: { value: 'TIME', help: 'Only edits made at this time or earlier' },
    text: { help: 'Show what each edit added and removed, and how much of it is left' },
    limit: { value: 'N', help: 'Edits to list (default 50; an export lists all)' },
    offset: { value: 'N', help: 'Edits to pass over first' },
    all: { help: 'List every edit' },
    order: { value: 'newest|page', help: 'With --all: newest first, or page by page, which needs no sorting' },
    ...TIME_LIMIT_FLAG,
    ...FORMAT_FLAGS,
  },
  notes: 'An edit must pass every filter. With none, an export has one row for each revision of the wiki.',
  examples: [
    'vedic edits wiki-index --user 192.0.2.0/24 --text',
    'vedic edits wiki-index --summary "revert* OR rv" --from 2012',
    'vedic edits wiki-index --all --format csv > edits.csv',
  ],
  async run(args) {
    const directory = args.directory();
    const format = formatOf(args);
    const waiting = new Waiting(args.notes.add);
    const options = { ...optionsOf(args), ...waiting.options };
    args.forbidTogether('all', 'limit', 'offset');
    const [limit, offset] = [args.integer('limit'), args.integer('offset')];
    const isExport = format === 'csv' || format === 'jsonl';
    const listsAll = args.has('all') || (isExport && limit === undefined && offset === undefined);
    const order = args.choice('order', ['newest', 'page']);
    if (order === 'page' && !listsAll) throw new WrongCall('--order page needs --all.');
    await withIndex(directory, (index) => {
      if (listsAll) {
        const all = waiting.forEach(index.editsAll({ ...options, order }));
        if (isExport) return exportRecords(format, all, ...editTable(options));
        if (format === 'text') return writeLines(allEditLines(all));
        return exportJson('edits', all, (total) => ({ total, notes: args.notes.all }));
      }
      const result = args.notes.into(waiting.for(() => index.edits({ ...options, limit, offset })));
      if (!isExport) return format === 'json' ? writeJson(result) : writeLines(editLines(result, offset ?? 0));
      args.notes.addIfCut({ shown: result.edits.length, total: result.total, noun: 'edit', offset });
      return exportRecords(format, result.edits, ...editTable(options));
    });
  },
};
