// Writes docs/reference.md from the commands' own declarations. Run it with `npm run reference`.
import fs from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import type { Command, Flags } from '../packages/cli/src/arguments/command.js';
import { COMMON_FLAGS } from '../packages/cli/src/arguments/yargs.js';
import { COMMANDS } from '../packages/cli/src/commands/all.js';
import { completion } from '../packages/cli/src/commands/completion.js';

export const REFERENCE_FILE = path.resolve(import.meta.dirname, '../docs/reference.md');

const INTRODUCTION = `# Commands and flags

<!-- Written by "npm run reference". Change the declarations in the source, not this file. -->

Every command of \`vedic\`, with all its flags. \`vedic COMMAND --help\` says the same in the terminal. If you are new,
start with the [guide](guide.md).

A word in capitals stands for something that you type, and \`DIR\` is the folder that holds the index. What is in
\`[brackets]\` may be left out, \`a|b\` means one of the two, and \`...\` means one or more.`;

function code(text: string): string {
  return `\`${text}\``;
}

/** Help is plain text. Its flags become code, and nothing else in it may count as Markdown. */
function prose(text: string): string {
  return text.replace(/(?<![\w-])--[a-z][a-z-]*|[*_<[\\]/g, (found) => (found[0] === '-' ? code(found) : `\\${found}`));
}

function table(header: string[], rows: string[][]): string {
  const lines = [header, header.map(() => '-'), ...rows];
  return lines.map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`).join('\n');
}

function flagTable(flags: Flags): string {
  const rows = Object.entries(flags).map(([name, { value, help }]) => [
    code(value ? `--${name} ${value}` : `--${name}`),
    prose(help),
  ]);
  return rows.length > 0 ? table(['Flag', 'What it does'], rows) : '';
}

function section({ name, usage, summary, flags, notes = '', examples }: Command): string[] {
  return [
    `## ${name}`,
    `${prose(summary)}.`,
    ['```text', `vedic ${name} ${usage}`.trim(), '```'].join('\n'),
    prose(notes),
    flagTable(flags),
    'For example:',
    ['```sh', ...examples, '```'].join('\n'),
  ];
}

export async function reference(): Promise<string> {
  const commands = [...COMMANDS, completion];
  const overview = commands.map(({ name, summary }) => [`[${code(name)}](#${name})`, prose(summary)]);
  const blocks = [
    INTRODUCTION,
    table(['Command', 'Use it to'], overview),
    'Every command also takes these flags, and `vedic --version` shows the version.',
    flagTable(COMMON_FLAGS),
    ...commands.flatMap(section),
  ];
  const style = await resolveConfig(REFERENCE_FILE);
  return format(blocks.join('\n\n'), { ...style, parser: 'markdown', proseWrap: 'always' });
}

if (process.argv[1] === import.meta.filename) fs.writeFileSync(REFERENCE_FILE, await reference());
