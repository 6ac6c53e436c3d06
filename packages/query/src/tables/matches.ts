import type { Match, MatchEdit } from '../questions/matches/types.js';
import type { Table } from './csv.js';

function editCells(name: string, edit: MatchEdit | null): object {
  return {
    [`${name}RevisionId`]: edit?.revisionId,
    [`${name}Timestamp`]: edit?.timestamp,
    [`${name}Contributor`]: edit?.contributor,
    [`${name}Reverted`]: edit?.reverted,
  };
}

const COLUMNS = [
  ...['pageId', 'title', 'namespace', 'text'],
  ...Object.keys({ ...editCells('added', null), ...editCells('removed', null) }),
];

function columnOf(group: string): string {
  return COLUMNS.includes(group) ? `group_${group}` : group;
}

/** A column for each named group comes last. Every match has every group, so any one of them tells which there are. */
function matchTable(sample: Match | undefined): Table<Match> {
  return [
    [...COLUMNS, ...Object.keys(sample?.groups ?? {}).map(columnOf)],
    ({ groups, added, removed, ...rest }) => ({
      ...rest,
      ...editCells('added', added),
      ...editCells('removed', removed),
      ...Object.fromEntries(Object.entries(groups).map(([name, text]) => [columnOf(name), text])),
    }),
  ];
}

/** Every match has every group, so the first tells the columns. */
export function matchRecords(matches: Iterable<Match>): [Iterable<Match>, ...Table<Match>] {
  const rest = matches[Symbol.iterator]();
  const first = rest.next();
  function* all(): Iterable<Match> {
    try {
      for (let next = first; !next.done; next = rest.next()) yield next.value;
    } finally {
      rest.return?.();
    }
  }
  return [all(), ...matchTable(first.value)];
}
