// How a question declares its options. The library's checks, the command line's flags, a batch's fields and the HTTP
// parameters are all made from these declarations. Every command loads them, so they must import no code.
import type { Between, CallOptions, PageFilter, PageName, Scope } from './types.js';

/** The kinds of option, each with the type of its value. */
export interface Kinds {
  switch: boolean;
  /** A whole number, 0 or more. */
  count: number;
  milliseconds: number;
  id: number;
  /** One of the option's `choices`. */
  choice: string;
  time: string;
  text: string;
  texts: string[];
  page: PageName;
  pages: PageName[];
  namespaces: (number | string)[];
  users: string[];
}

export interface Option<Kind extends string = keyof Kinds> {
  kind: Kind;
  /** A plain sentence without its full stop. The help, the reference and the OpenAPI description show it. */
  about: string;
  default?: number | string;
  choices?: readonly string[];
  /** What the help calls the value, where the word for its kind says too little. */
  value?: string;
  /** A server answers many people, so it bounds what one may ask for, and may have a default of its own. */
  http?: { default?: number | boolean; maximum?: number };
}

/** The declarations of one question. The type checker notices if one of its `Options` is missing. */
export type Declarations<Options> = Record<Exclude<keyof Options, keyof CallOptions>, Option>;

/** The values that declared options can have. */
export type Values<Declared extends Record<string, Option<keyof Types & string>>, Types = Kinds> = {
  -readonly [Name in keyof Declared]?: Declared[Name] extends { choices: readonly (infer Choice)[] }
    ? Choice
    : Types[Declared[Name]['kind']];
};

/** Writes an option as the reader of a message would type it: alone, or set to a value. */
export type Naming = (option: string, value?: string) => string;

/** The naming of the library and of a batch. */
export const asField: Naming = (option, value) => (value === undefined ? `"${option}"` : `"${option}": "${value}"`);

/** Every question takes this. */
export const TIME_LIMIT = {
  timeLimitMs: { kind: 'milliseconds', about: 'Give up if the answer takes longer than this' },
} as const satisfies Record<string, Option>;

export const SCOPE_OPTIONS = {
  at: { kind: 'time', about: 'Search the wiki as it was at this time' },
  from: { kind: 'time', about: 'Search the wiki as it was at this time, and all that was written later' },
  to: { kind: 'time', about: 'Search only what was written up to this time' },
  latest: { kind: 'switch', about: 'Search only the newest version of each page' },
} as const satisfies Declarations<Scope>;

export const FILTER_OPTIONS = {
  namespaces: { kind: 'namespaces', about: 'Only pages in this namespace, such as Main, Talk or 4' },
  page: { kind: 'page', about: 'Only this page' },
} as const satisfies Declarations<PageFilter>;

export const EDIT_OPTIONS = {
  from: { kind: 'time', about: 'Only edits made at this time or later' },
  to: { kind: 'time', about: 'Only edits made at this time or earlier' },
  user: { kind: 'users', about: 'Only edits by this user name, IP address or range of addresses' },
} as const satisfies Declarations<Between & { user: unknown }>;

export const SKIP_REVERTED = {
  skipReverted: { kind: 'switch', about: 'Leave out versions that were soon reverted, such as vandalism' },
} as const satisfies Record<string, Option>;

/** The option that says where a list of `records` starts. */
export function offsetOf(records: string, maximum?: number): Option<'count'> {
  return { kind: 'count', about: `Skip this many ${records} at the start`, default: 0, http: { maximum } };
}

/** The option that says how long a list of `records` may be. */
export function limitOf(records: string, standard: number, http: Option['http']): Option<'count'> {
  return { kind: 'count', about: `List at most this many ${records}`, default: standard, http };
}
