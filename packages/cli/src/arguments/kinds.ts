// How each kind of option is typed on a command line. Only a value's form is checked here. The library checks its range.
import type { Kinds, Option } from '@vedic/query/options';
import { WrongCall } from './wrong-call.js';

/** The library's kinds, and two that only commands have: a size in bytes and a period in milliseconds. */
export interface FlagKinds extends Kinds {
  size: number;
  period: number;
  page: string;
  pages: string[];
}

export type Options = Record<string, Option<keyof FlagKinds>>;

export function parseInteger(text: string, what: string): number {
  if (/^-?\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new WrongCall(`${what} must be a whole number, not "${text}".`);
}

export function parseChoice<T extends string>(text: string, what: string, choices: readonly T[]): T {
  const choice = choices.find((each) => each === text);
  if (choice !== undefined) return choice;
  throw new WrongCall(`${what} must be ${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}, not "${text}".`);
}

function parseSeconds(text: string, what: string): number {
  if (/^\d{1,9}(?:\.\d+)?s?$/.test(text)) return Math.round(1000 * parseFloat(text));
  throw new WrongCall(`${what} must be a number of seconds, such as 30 or 0.5, not "${text}".`);
}

function parseSize(text: string, what: string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/i.exec(text);
  // A small number without a unit could mean megabytes or gigabytes, so it is refused.
  if (!match || (!match[2] && Number(match[1]) < 2 ** 20))
    throw new WrongCall(`${what} must be a size such as 512M or 1.5G, not "${text}".`);
  return Math.round(Number(match[1]) * 1024 ** ' kmgt'.indexOf(match[2]?.toLowerCase() ?? ' '));
}

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, min: 60_000, h: 3_600_000, d: 86_400_000 };

function parsePeriod(text: string, what: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?) ?(s|m|min|h|d)$/.exec(text) ?? [];
  const ms = Math.round(Number(amount) * UNIT_MS[unit]);
  // A timer of Node.js cannot wait much longer than 24 days.
  if (ms >= UNIT_MS.s && ms <= 24 * UNIT_MS.d) return ms;
  throw new WrongCall(`${what} must be a time from 1s to 24d, such as 10m or 2h, not "${text}".`);
}

interface Spelling {
  /** What the help calls the value. A switch has none, and a choice shows its choices. */
  value?: string;
  /** The flag may be given several times, and its value is then a list. */
  repeats?: boolean;
  /** Without one, the value is the text as it was typed. */
  parse?(text: string, what: string, choices: readonly string[]): unknown;
}

export const SPELLINGS: Record<keyof FlagKinds, Spelling> = {
  switch: { parse: () => true },
  count: { value: 'N', parse: parseInteger },
  id: { value: 'ID', parse: parseInteger },
  milliseconds: { value: 'SECONDS', parse: parseSeconds },
  size: { value: 'SIZE', parse: parseSize },
  period: { value: 'PERIOD', parse: parsePeriod },
  choice: { parse: parseChoice },
  time: { value: 'TIME' },
  text: { value: 'TEXT' },
  texts: { value: 'TEXT', repeats: true },
  page: { value: 'TITLE' },
  pages: { value: 'TITLE', repeats: true },
  namespaces: { value: 'NS', repeats: true },
  users: { value: 'NAME', repeats: true },
};
