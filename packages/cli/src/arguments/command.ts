import type { Arguments } from './arguments.js';

export interface Flag {
  /**
   * What the help calls the flag's value. A flag without one is a switch. A `TIME` may be several unquoted words, and
   * `a|b` gives the choices that the shell completes.
   */
  value?: string;
  repeats?: boolean;
  help: string;
}

export type Flags = Record<string, Flag>;

export interface Command {
  name: string;
  /** What follows the name in a call. */
  usage: string;
  summary: string;
  /** Whether free text follows DIR, in which `-word` is no flag. */
  takesText?: boolean;
  flags: Flags;
  /** Shown in the help, under the flags. */
  notes?: string;
  examples: string[];
  run(args: Arguments): Promise<void>;
}
