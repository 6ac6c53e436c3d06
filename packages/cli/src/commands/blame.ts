import type { BlameSummary, Change } from '@vedic/query';
import type { Command } from '../arguments/command.js';
import { FILTER_FLAGS, filterOf, FORMAT_FLAGS, formatOf } from '../arguments/shared-flags.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { writeLines } from '../terminal/output.js';
import { blameLines, fullBlameLines, type BlamedPage } from '../views/blame.js';
import { askOnce } from '../with-index.js';

const COLUMNS = 'pageId title revisionId timestamp contributor comment before after reverted revert url'.split(' ');

function* changesOf(pages: Iterable<BlamedPage>, summaries?: BlameSummary[]): Iterable<Change> {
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
  flags: { ...FILTER_FLAGS, all: { help: 'List every page and every change, with links' }, ...FORMAT_FLAGS },
  notes: 'The text is taken as one phrase, whatever its case and punctuation. Exports always list every change.',
  examples: [
    'vedic blame wiki-index "the oldest working lighthouse"',
    'vedic blame wiki-index diesel --page "Tidal power" --format csv',
  ],
  async run(args) {
    const [directory, text] = args.directoryAndText('TEXT');
    const filter = filterOf(args);
    const format = formatOf(args);
    await askOnce(directory, (index) => {
      const pages = index.blameAll(text, filter);
      if (format === 'text') return writeLines(args.has('all') ? fullBlameLines(pages) : blameLines(pages));
      if (format !== 'json') return exportRecords(format, changesOf(pages), COLUMNS);
      const summaries: BlameSummary[] = [];
      return exportJson('changes', changesOf(pages, summaries), () => ({ pages: summaries, truncated: false }));
    });
  },
};
