import { editTable } from '@vedic/query/tables';
import { ALL_EDITS_OPTIONS, EDITS_OPTIONS, TIME_LIMIT } from '@vedic/query/options';
import type { Command } from '../arguments/command.js';
import { FORMAT_OPTIONS, formatOf } from '../arguments/formats.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { Waiting } from '../terminal/long-question.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { allEditLines, editLines } from '../views/edits.js';
import { withIndex } from '../with-index.js';

const OPTIONS = { ...EDITS_OPTIONS, ...ALL_EDITS_OPTIONS, ...TIME_LIMIT };

export const edits: Command = {
  name: 'edits',
  usage: 'DIR [options]',
  summary: 'List edits by contributor, summary, text, page or time',
  options: { ...OPTIONS, all: { kind: 'switch', about: 'List every edit' }, ...FORMAT_OPTIONS },
  notes: 'An edit must pass every filter. An export lists all that pass, unless --limit or --offset is given.',
  examples: [
    'vedic edits wiki-index --user 192.0.2.0/24 --text',
    'vedic edits wiki-index --summary "revert* OR rv" --from 2012',
    'vedic edits wiki-index --all --format csv > edits.csv',
  ],
  async run(args) {
    const directory = args.directory();
    const format = formatOf(args);
    const waiting = new Waiting(args.notes.add);
    const { limit, offset, order, ...options } = { ...args.read(OPTIONS), ...waiting.options };
    args.forbidTogether('all', 'limit', 'offset');
    const isExport = format === 'csv' || format === 'jsonl';
    const listsAll = args.has('all') || (isExport && limit === undefined && offset === undefined);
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
