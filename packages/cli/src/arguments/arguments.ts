import type { Values } from '@vedic/query/options';
import { Notes } from '../terminal/notes.js';
import { flagName } from './flags.js';
import { SPELLINGS, type FlagKinds, type Options } from './kinds.js';
import { WrongCall } from './wrong-call.js';

/** The words of one call. */
export class Arguments {
  /** The notes of the call, starting with those about how its words were read. */
  readonly notes = new Notes();

  constructor(
    readonly positionals: string[],
    private readonly flags: Map<string, string[]>,
  ) {}

  /** The index folder, which at most `more` arguments may follow. */
  directory(more = 0): string {
    if (!this.positionals[0]) throw new WrongCall('DIR, the index folder, is missing.');
    this.allowAtMost(1 + more);
    return this.positionals[0];
  }

  /** The index folder, and the words after it as one text. */
  directoryAndText(what: string): [string, string] {
    const directory = this.directory(Infinity);
    if (this.positionals.length < 2) throw new WrongCall(`${what} is missing after the index folder.`);
    return [directory, this.positionals.slice(1).join(' ')];
  }

  allowAtMost(count: number): void {
    if (this.positionals.length > count) throw new WrongCall(`Unexpected argument "${this.positionals[count]}".`);
  }

  /** Refuses `flag` beside any of the others. */
  forbidTogether(flag: string, ...others: string[]): void {
    const other = this.has(flag) && others.find((each) => this.has(each));
    if (other) throw new WrongCall(`--${flag} and --${other} cannot be used together.`);
  }

  has(flag: string): boolean {
    return this.flags.has(flag);
  }

  text(flag: string): string | undefined {
    return this.flags.get(flag)?.[0];
  }

  required(flag: string): string {
    const text = this.text(flag);
    if (!text) throw new WrongCall(`--${flag} is required.`);
    return text;
  }

  /** The values of those of these options that were given. */
  read<Declared extends Options>(options: Declared): Values<Declared, FlagKinds> {
    const values: Record<string, unknown> = {};
    for (const [name, { kind, choices = [] }] of Object.entries(options)) {
      const { repeats, parse = String } = SPELLINGS[kind];
      const flag = flagName(name);
      const given = this.flags.get(flag)?.map((text) => parse(text, `--${flag}`, choices));
      if (given) values[name] = repeats ? given : given[0];
    }
    return values as Values<Declared, FlagKinds>;
  }
}
