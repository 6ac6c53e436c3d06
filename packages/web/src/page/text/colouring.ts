// Sorts the origins of a text into groups that share a colour: by contributor, or by age.
import type { Authorship, Origin } from '@vedic/query';
import { givenDate } from '../format.js';

export type ColourBy = 'author' | 'age';

export interface Group {
  /** Names it in the URL. */
  key: string;
  /** Null for the hidden editors. */
  label: string | null;
  share: number;
  /** From 1, for the groups that have a colour of their own. The text shows it too, for those who cannot see colours. */
  number?: number;
}

export interface Colouring {
  by: ColourBy;
  groups: Group[];
  /** By revision id. */
  origins: Map<number, Origin & { group: Group }>;
}

/** As many as the style sheet has colours for. */
const COLOURED_AUTHORS = 8;
const AGES = 6;
/** The key of the hidden editors. No user name has this character. */
const HIDDEN = '#';
/** The lengths of a year, a month and a day at the start of a timestamp. */
const PERIOD_LENGTHS = [4, 7, 10];

function byAuthor({ contributors }: Authorship): [Group[], (origin: Origin) => string] {
  const groups = contributors.map(({ contributor, share }, rank) => ({
    key: contributor ?? HIDDEN,
    label: contributor,
    share,
    number: rank < COLOURED_AUTHORS ? rank + 1 : undefined,
  }));
  return [groups, ({ contributor }) => contributor ?? HIDDEN];
}

/** Oldest first, in the longest periods that tell the origins apart. */
function byAge({ origins, tokens }: Authorship): [Group[], (origin: Origin) => string] {
  const periodsOf = (length: number): string[] => [
    ...new Set(origins.map(({ timestamp }) => timestamp.slice(0, length))),
  ];
  const periods = PERIOD_LENGTHS.map(periodsOf).find((each, i) => each.length >= 3 || i === PERIOD_LENGTHS.length - 1)!;
  const count = Math.min(AGES, periods.length);
  const edge = (age: number): number => Math.round((age * periods.length) / count);
  const firsts = Array.from({ length: count }, (_, age) => periods[edge(age)]);
  const keyOf = ({ timestamp }: Origin): string => firsts.findLast((first) => first <= timestamp)!;
  const groups = firsts.map((first, age) => ({
    key: first,
    label: [...new Set([first, periods[edge(age + 1) - 1]])].map(givenDate).join('–'),
    share: origins.reduce((sum, origin) => sum + (keyOf(origin) === first ? origin.tokens : 0), 0) / (tokens || 1),
    number: age + 1,
  }));
  return [groups, keyOf];
}

export function colouringOf(authorship: Authorship, by: ColourBy): Colouring {
  const [groups, keyOf] = (by === 'author' ? byAuthor : byAge)(authorship);
  const byKey = new Map(groups.map((group) => [group.key, group]));
  // A text without words has an origin, but nobody has a share in it.
  const grouped = authorship.origins.filter((origin) => byKey.has(keyOf(origin)));
  return {
    by,
    groups,
    origins: new Map(grouped.map((origin) => [origin.revisionId, { ...origin, group: byKey.get(keyOf(origin))! }])),
  };
}

export function toneOf({ by }: Colouring, { number }: Group): string {
  return `${by}-${number ?? 'other'}`;
}
