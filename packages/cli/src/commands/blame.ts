import type { BlameSummary, Change, PageBlame } from '@vedic/query';
import { changeTable } from '@vedic/query/tables';
import type { Command } from '../arguments/command.js';
import { FILTER_FLAGS, filterOf, FORMAT_FLAGS, formatOf } from '../arguments/shared-flags.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { TIME_LIMIT_FLAG, timeLimitOf, Waiting } from '../terminal/long-question.js';
import { writeLines } from '../terminal/output.js';
import { blameLines, fullBlameLines } from '../views/blame.js';
import { withIndex } from '../with-index.js';

const MATCHES = ['any', 'source', 'reading', 'exact', 'regex'] as const;

function* changesOf(pages: Iterable<PageBlame>, summaries?: BlameSummary[]): Iterable<Change> {
  for (const { summary, changes } of pages) {
    summaries?.push(summary);
    yield* changes;
  }
}

export const blame: Command = {
  name: 'blame',
  usage: 'DIR TEXT... [options]',
  summary: 'Find who added and who removed a text',
  takesText: true,
  flags: {
    match: { value: MATCHES.join('|'), help: 'How to look for the text (default any: as it reads, or in the source)' },
    ...FILTER_FLAGS,
    from: { value: 'TIME', help: 'Only changes made at this time or later' },
    to: { value: 'TIME', help: 'Only changes made at this time or earlier' },
    user: { value: 'NAME', repeats: true, help: 'Only changes by this name, address or address range; repeatable' },
    all: { help: 'List every page and every change, with links' },
    context: { help: 'Put the words around each change in an export too' },
    ...TIME_LIMIT_FLAG,
    ...FORMAT_FLAGS,
  },
  notes:
    'Paste the text from the page or from its source. It is taken as one phrase, whatever its case and punctuation, ' +
    'unless --match is exact or regex. Exports always list every change.',
  examples: [
    'vedic blame wiki-index "It is the oldest working lighthouse.[2]"',
    'vedic blame wiki-index "{{cleanup}}" --match exact --from 2012',
    'vedic blame wiki-index diesel --page "Tidal power" --format csv',
  ],
  async run(args) {
    const [directory, text] = args.directoryAndText('TEXT');
    const format = formatOf(args);
    const context = format === 'text' || args.has('context');
    const waiting = new Waiting(args.notes.add);
    const options = {
      ...filterOf(args),
      ...{ from: args.text('from'), to: args.text('to'), user: args.texts('user') },
      ...{ match: args.choice('match', MATCHES), context, timeLimitMs: timeLimitOf(args) },
      ...waiting.options,
    };
    await withIndex(directory, async (index) => {
      const pages = index.blameAll(text, options);
      if (format === 'text') return writeLines(waiting.forEach((args.has('all') ? fullBlameLines : blameLines)(pages)));
      if (format === 'json') {
        const summaries: BlameSummary[] = [];
        const rest = (): object => ({
          pages: summaries,
          truncated: false,
          parts: waiting.for(() => pages.parts()),
          notes: args.notes.all,
        });
        return exportJson('changes', waiting.forEach(changesOf(pages, summaries)), rest);
      }
      await exportRecords(format, waiting.forEach(changesOf(pages)), ...changeTable({ context }));
      if (!pages.isFound())
        args.notes.add('No version holds this text. Without --format, its longest parts are shown.');
    });
  },
};
