import type { Arguments } from './arguments.js';
import type { Options } from './kinds.js';

export interface Command {
  name: string;
  /** What follows the name in a call. */
  usage: string;
  summary: string;
  /** Whether free text follows DIR, in which `-word` is no flag. */
  takesText?: boolean;
  /** Each becomes a flag. */
  options: Options;
  /** Shown in the help, under the flags. */
  notes?: string;
  examples: string[];
  run(args: Arguments): Promise<void>;
}
