import type { Command } from '../arguments/command.js';
import { JSON_OPTION } from '../arguments/formats.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { style } from '../terminal/style.js';
import { counted, size } from '../terminal/units.js';
import { withIndex } from '../with-index.js';

export const verify: Command = {
  name: 'verify',
  usage: 'DIR [--json]',
  summary: 'Check an index for damage',
  options: JSON_OPTION,
  notes:
    'It reads the whole index and checks it against the stored text. At the first fault it stops, with exit code 1.',
  examples: ['vedic verify wiki-index'],
  async run(args) {
    await withIndex(args.directory(), (index) => {
      const result = index.verify();
      if (args.has('json')) return writeJson(result);
      const counts = [
        counted(result.pages, 'page'),
        counted(result.versions, 'version'),
        counted(result.terms, 'term'),
      ];
      return writeLines([
        `${style.green('The index is sound.')} Checked ${counts.join(', ')} and ${size(result.bytes)}.`,
      ]);
    });
  },
};
