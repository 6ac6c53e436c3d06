import type { Argv, Options } from 'yargs';
// Unlike the main entry of yargs, this one wraps the help between words.
import yargs from 'yargs/yargs';
import type { Command, Flags } from './command.js';

/** What every command takes. */
export const COMMON_FLAGS: Flags = {
  'no-pager': { help: 'Do not show a long answer in the pager' },
  help: { help: 'Show this help; so does -h' },
};

export function flagsOf(command: Command): Flags {
  return { ...command.flags, ...COMMON_FLAGS };
}

/** A yargs that leaves every word as it was typed, and the exit to us. */
export function newYargs(): Argv {
  return yargs([]).scriptName('vedic').locale('en').help(false).version(false).exitProcess(false).parserConfiguration({
    'boolean-negation': false,
    'camel-case-expansion': false,
    'dot-notation': false,
    'parse-positional-numbers': false,
  });
}

export function optionsOf(command: Command): Record<string, Options> {
  return Object.fromEntries(
    Object.entries(flagsOf(command)).map(([name, { value, help }]) => [
      name,
      { describe: help, type: value ? 'string' : 'count', nargs: value ? 1 : 0 },
    ]),
  );
}
