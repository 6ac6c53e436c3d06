import type { Command } from '../arguments/command.js';
import { writePieces } from '../terminal/output.js';
import { withIndex } from '../with-index.js';

export const exportCommand: Command = {
  name: 'export',
  usage: 'DIR [--page TITLE]...',
  summary: 'Write an index out as a MediaWiki export',
  flags: { page: { value: 'TITLE', repeats: true, help: 'Only this page; repeatable' } },
  notes: 'The export has every version, and MediaWiki imports it.',
  examples: ['vedic export wiki-index | gzip > wiki-history.xml.gz', 'vedic export wiki-index --page "Main Page"'],
  async run(args) {
    await withIndex(args.directory(), (index) =>
      writePieces(index.exportXml({ pages: args.texts('page'), onNote: args.notes.add })),
    );
  },
};
