// Turns the declarations of options into flags.
import type { Naming } from '@vedic/query/options';
import { SPELLINGS, type Options } from './kinds.js';

export interface Flag {
  /** What the help calls the value. A `TIME` may be several unquoted words, and the shell completes `a|b`. */
  value?: string;
  repeats?: boolean;
  help: string;
}

export type Flags = Record<string, Flag>;

/** A flag takes one item of a list at a time, and a time limit in seconds. */
const RENAMED: Record<string, string> = {
  namespaces: 'namespace',
  pages: 'page',
  roots: 'root',
  timeLimitMs: 'time-limit',
};

/** What every command takes. */
export const COMMON_OPTIONS: Options = {
  noPager: { kind: 'switch', about: 'Print a long answer all at once, not a screen at a time' },
  help: { kind: 'switch', about: "Show the command's help, as `-h` does" },
};

/** Without its dashes: `skip-reverted` for `skipReverted`. */
export function flagName(option: string): string {
  return RENAMED[option] ?? option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export const asFlag: Naming = (option, value) => `--${flagName(option)}${value === undefined ? '' : ` ${value}`}`;

function flagFor({ kind, about, choices, value, default: standard }: Options[string]): Flag {
  const { value: valueOfKind, repeats } = SPELLINGS[kind];
  const sentences = [
    about,
    standard && `Default: ${standard === Infinity ? 'all' : standard}`,
    repeats && 'Repeatable',
  ];
  return { value: value ?? choices?.join('|') ?? valueOfKind, repeats, help: sentences.filter(Boolean).join('. ') };
}

export function flagsFor(options: Options): Flags {
  return Object.fromEntries(Object.entries(options).map(([name, option]) => [flagName(name), flagFor(option)]));
}

/** All the flags of a command. */
export function flagsOf({ options }: { options: Options }): Flags {
  return flagsFor({ ...options, ...COMMON_OPTIONS });
}
