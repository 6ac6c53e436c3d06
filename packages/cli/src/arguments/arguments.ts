import { Notes } from '../terminal/notes.js';
import { WrongCall } from './wrong-call.js';

export function parseInteger(text: string, what: string): number {
  if (/^-?\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new WrongCall(`${what} must be a whole number, not "${text}".`);
}

export function parseChoice<T extends string>(text: string, what: string, choices: readonly T[]): T {
  const choice = choices.find((each) => each === text);
  if (choice !== undefined) return choice;
  throw new WrongCall(`${what} must be ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}, not "${text}".`);
}

function parseBytes(text: string, what: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text);
  // A small bare number means megabytes or gigabytes to whoever typed it, and there is no telling which.
  if (!match || (!match[2] && Number(match[1]) < 2 ** 20))
    throw new WrongCall(`${what} must be a size such as 512M or 1.5G, not "${text}".`);
  return Math.round(Number(match[1]) * 1024 ** ' kmgt'.indexOf(match[2]?.toLowerCase() ?? ' '));
}

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000 };

function parseDuration(text: string, what: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(s|m|min|h|d)$/.exec(text) ?? [];
  const ms = Math.round(Number(amount) * UNIT_MS[unit]);
  // A timer cannot wait much longer.
  if (ms >= UNIT_MS.s && ms <= 24 * UNIT_MS.d) return ms;
  throw new WrongCall(`${what} must be a time from 1s to 24d, such as 10m or 2h, not "${text}".`);
}

/** The words of one call. Values are checked for form here, and for range by whatever uses them. */
export class Arguments {
  /** Starts with those about the words themselves. */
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

  texts(flag: string): string[] | undefined {
    return this.flags.get(flag);
  }

  text(flag: string): string | undefined {
    return this.flags.get(flag)?.[0];
  }

  required(flag: string): string {
    const text = this.text(flag);
    if (!text) throw new WrongCall(`--${flag} is required.`);
    return text;
  }

  integers(flag: string): number[] | undefined {
    return this.texts(flag)?.map((text) => parseInteger(text, `--${flag}`));
  }

  integer(flag: string): number | undefined {
    return this.integers(flag)?.[0];
  }

  bytes(flag: string): number | undefined {
    return this.texts(flag)?.map((text) => parseBytes(text, `--${flag}`))[0];
  }

  milliseconds(flag: string): number | undefined {
    return this.texts(flag)?.map((text) => parseDuration(text, `--${flag}`))[0];
  }

  choice<T extends string>(flag: string, choices: readonly T[]): T | undefined {
    return this.texts(flag)?.map((text) => parseChoice(text, `--${flag}`, choices))[0];
  }
}
