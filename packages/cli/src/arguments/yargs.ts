import type { Argv, Options } from 'yargs';
// Unlike the main entry of yargs, this one wraps the help between words.
import yargs from 'yargs/yargs';
import type { Flags } from './flags.js';

/** A yargs that leaves every word as it was typed, and never ends the process. */
export function newYargs(): Argv {
  return yargs([]).scriptName('vedic').locale('en').help(false).version(false).exitProcess(false).parserConfiguration({
    'boolean-negation': false,
    'camel-case-expansion': false,
    'dot-notation': false,
    'parse-positional-numbers': false,
  });
}

export function yargsOptions(flags: Flags): Record<string, Options> {
  return Object.fromEntries(
    Object.entries(flags).map(([name, { value, help }]) => [
      name,
      { describe: help, type: value ? 'string' : 'count', nargs: value ? 1 : 0 },
    ]),
  );
}
