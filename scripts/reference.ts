// Writes docs/reference.md from the commands' own declarations. Run it with `npm run reference`.
import fs from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import type { Command } from '../packages/cli/src/arguments/command.js';
import { COMMON_OPTIONS, flagsFor } from '../packages/cli/src/arguments/flags.js';
import type { Options } from '../packages/cli/src/arguments/kinds.js';
import { COMMANDS } from '../packages/cli/src/commands/all.js';
import { completion } from '../packages/cli/src/commands/completion.js';

export const REFERENCE_FILE = path.resolve(import.meta.dirname, '../docs/reference.md');

const INTRODUCTION = `# Commands and flags

<!-- Written by "npm run reference". Change the declarations in the source, not this file. -->

Every command of \`vedic\`, with all its flags. \`vedic COMMAND --help\` says the same in the terminal. If you are new,
start with the [guide](guide.md).

What is in
\`[brackets]\` may be left out, \`a|b\` means one of the two, and \`...\` means one or more. A flag that is
_repeatable_ may be given several times.`;

const VALUES = [
  ['DIR', 'The folder that holds the index, unless a flag says otherwise.'],
  [
    'TIME',
    'A year, month, day or moment, such as `2007`, `2007-06` or `"2007-06-15 14:30"`. It is in UTC unless it says otherwise.',
  ],
  ['TITLE', "A page's title, or its address on the wiki."],
  ['NS', 'A namespace, which is a part of the wiki such as its talk pages. Give its name or its number.'],
  ['NAME', 'A user name, an IP address, or a range of addresses such as `192.0.2.0/24`.'],
  ['ID', "A revision's number. `vedic history` lists them."],
  ['N', 'A whole number.'],
];

function code(text: string): string {
  return `\`${text}\``;
}

/** Help is plain text but for `code`. Its flags become code too, and nothing else in it may count as Markdown. */
function prose(text: string): string {
  return text.replace(
    /(`[^`]*`)|(--[a-z][a-z-]*)|[*_<[\\]/g,
    (found, kept, flag) => kept ?? (flag ? code(flag) : `\\${found}`),
  );
}

function table(header: string[], rows: string[][]): string {
  const lines = [header, header.map(() => '-'), ...rows];
  return lines.map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`).join('\n');
}

function flagTable(options: Options): string {
  const rows = Object.entries(flagsFor(options)).map(([name, { value, help }]) => [
    code(value ? `--${name} ${value}` : `--${name}`),
    `${prose(help)}.`,
  ]);
  return rows.length > 0 ? table(['Flag', 'What it does'], rows) : '';
}

function section({ name, usage, summary, options, notes = '', examples }: Command): string[] {
  return [
    `## ${name}`,
    `${prose(summary)}.`,
    ['```text', `vedic ${name} ${usage}`.trim(), '```'].join('\n'),
    prose(notes),
    flagTable(options),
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
    'A word in capitals stands for something that you type:',
    table(
      ['Word', 'Stands for'],
      VALUES.map(([word, meaning]) => [code(word), meaning]),
    ),
    'Every command also takes these flags, and `vedic --version` shows the version.',
    flagTable(COMMON_OPTIONS),
    ...commands.flatMap(section),
  ];
  const style = await resolveConfig(REFERENCE_FILE);
  return format(blocks.join('\n\n'), { ...style, parser: 'markdown', proseWrap: 'always' });
}

if (process.argv[1] === import.meta.filename) fs.writeFileSync(REFERENCE_FILE, await reference());
