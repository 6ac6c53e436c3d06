import type { Index } from '@vedic/query';
import { DIFF_OPTIONS } from '@vedic/query/options';
import type { Arguments } from '../arguments/arguments.js';
import type { Command } from '../arguments/command.js';
import { JSON_OPTION } from '../arguments/formats.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { writeJson, writeLines } from '../terminal/output.js';
import { diffLines } from '../views/diff.js';
import { withIndex } from '../with-index.js';

/** An id, an address or a special page. Other words are a title. */
const NAMES_A_REVISION = /^\d+$|\/|oldid=/;

function sidesOf(args: Arguments): Parameters<Index['diff']> {
  const words = args.positionals.slice(1);
  if (words.length === 0)
    throw new WrongCall('A revision id, an address or a title is missing after the index folder.');
  if (args.has('from') || args.has('to')) return [{ page: words.join(' '), ...args.read(DIFF_OPTIONS) }];
  const [first, second, third] = words;
  if (words.length === 2 && words.every((word) => NAMES_A_REVISION.test(word))) return [first, second];
  if (/^\d+$/.test(first)) args.allowAtMost(2);
  const hasTwoDates = words.length === 3 && [second, third].every((word) => /\d{4}/.test(word));
  return hasTwoDates ? [{ page: first, from: second, to: third }] : [words.join(' ')];
}

export const diff: Command = {
  name: 'diff',
  usage: 'DIR (REV [REV] | URL | TITLE... [--from TIME] [--to TIME]) [--json]',
  summary: 'Compare two revisions word by word',
  options: { ...DIFF_OPTIONS, ...JSON_OPTION },
  notes:
    "A REV is an id or a permalink. With one, it shows what that edit changed, and with a title alone, the page's last edit.",
  examples: [
    'vedic diff wiki-index 42',
    'vedic diff wiki-index 3 42',
    'vedic diff wiki-index "Port Ansel" --from 2010 --to 2012',
  ],
  async run(args) {
    const directory = args.directory(Infinity);
    const sides = sidesOf(args);
    await withIndex(directory, (index) => {
      const result = args.notes.into(index.diff(...sides));
      return args.has('json') ? writeJson(result) : writeLines(diffLines(result));
    });
  },
};
