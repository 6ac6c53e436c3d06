import type { Match, MatchEdit } from '../matches/types.js';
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
export function matchTable(sample: Match | undefined): Table<Match> {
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
