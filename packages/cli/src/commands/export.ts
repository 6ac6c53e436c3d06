import { EXPORT_OPTIONS } from '@vedic/query/options';
import type { Command } from '../arguments/command.js';
import { writePieces } from '../terminal/output.js';
import { withIndex } from '../with-index.js';

export const exportCommand: Command = {
  name: 'export',
  usage: 'DIR [--page TITLE]...',
  summary: 'Write an index out as a MediaWiki export',
  options: EXPORT_OPTIONS,
  notes: 'The export has every version, and MediaWiki imports it.',
  examples: ['vedic export wiki-index | gzip > wiki-history.xml.gz', 'vedic export wiki-index --page "Main Page"'],
  async run(args) {
    await withIndex(args.directory(), (index) =>
      writePieces(index.exportXml({ ...args.read(EXPORT_OPTIONS), onNote: args.notes.add })),
    );
  },
};
