import type { Index, Revision, RevisionName } from '@vedic/query';
import { VedicError } from '@vedic/query/errors';
import { VERSION_OPTIONS } from '@vedic/query/options';
import type { Arguments } from '../arguments/arguments.js';
import type { Command } from '../arguments/command.js';
import { JSON_OPTION } from '../arguments/formats.js';
import { terminal, writeJson, writePieces } from '../terminal/output.js';
import { safeText } from '../terminal/safe-text.js';
import { withIndex } from '../with-index.js';

export function knownRevision(index: Index, name: RevisionName): Revision & { text: string } {
  const revision = index.revision(name);
  if (revision.text !== null) return { ...revision, text: revision.text };
  throw new VedicError(
    'NOT_FOUND',
    `The text of revision ${revision.revisionId} of "${revision.title}" is hidden or missing in the dump. ` +
      `"vedic history" lists the page's other versions.`,
  );
}

export function targetOf(args: Arguments): [directory: string, name: RevisionName] {
  args.forbidTogether('revision', 'at');
  const { revision, at } = args.read(VERSION_OPTIONS);
  if (revision !== undefined) return [args.directory(), revision];
  const [directory, page] = args.directoryAndText('TITLE or --revision');
  return [directory, { page, at }];
}

export const show: Command = {
  name: 'show',
  usage: 'DIR (TITLE... [--at TIME] | --revision ID) [--json]',
  summary: 'Print the text of any version',
  takesText: true,
  options: { ...VERSION_OPTIONS, ...JSON_OPTION },
  notes:
    'A TITLE may be a pasted address, and a permalink gives its revision. A file or a pipe gets the text byte for byte. A terminal gets its control characters spelled out.',
  examples: ['vedic show wiki-index "Port Ansel" --at 2012-06', 'vedic show wiki-index --revision 42 > page.txt'],
  async run(args) {
    const [directory, name] = targetOf(args);
    await withIndex(directory, (index) => {
      const revision = args.notes.into(knownRevision(index, name));
      if (args.has('json')) return writeJson(revision);
      const { text } = revision;
      return writePieces([terminal ? safeText(text) + (text.endsWith('\n') ? '' : '\n') : text]);
    });
  },
};
