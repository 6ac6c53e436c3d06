import { parseInteger } from '../arguments/arguments.js';
import type { Command } from '../arguments/command.js';
import { JSON_FLAG } from '../arguments/shared-flags.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { diffLines } from '../views/diff.js';
import { askOnce } from '../with-index.js';

export const diff: Command = {
  name: 'diff',
  usage: 'DIR REV [REV] [--json]',
  summary: 'Compare two revisions word by word',
  flags: JSON_FLAG,
  notes: 'With one revision id, it shows what that edit changed.',
  examples: ['vedic diff wiki-index 42', 'vedic diff wiki-index 3 42'],
  async run(args) {
    const directory = args.directory(2);
    const [first, second] = args.positionals.slice(1).map((id) => parseInteger(id, 'REV, a revision id,'));
    if (first === undefined) throw new WrongCall('REV, a revision id, is missing after the index folder.');
    await askOnce(directory, (index) => {
      const result = index.diff(first, second);
      return args.has('json') ? writeJson(result) : writeLines(diffLines(result));
    });
  },
};
