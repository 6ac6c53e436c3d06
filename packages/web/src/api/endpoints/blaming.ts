import type { BlameMatch, BlameResult, Change, PageBlame } from '@vedic/query';
import { changeTable, csvRows } from '@vedic/query/tables';
import type { TableEndpoint } from '../endpoint.js';
import {
  amount,
  choice,
  EDIT,
  type EditParameters,
  FILTER,
  type FilterParameters,
  flag,
  optionsOf,
  SUMMARIES,
  type SummaryParameters,
  text,
} from '../parameters.js';

export interface BlameParameters extends FilterParameters, EditParameters, SummaryParameters {
  text: string;
  match?: BlameMatch;
  context?: boolean;
  limit?: number;
}

function* changesOf(pages: Iterable<PageBlame>): Iterable<Change> {
  for (const { changes } of pages) yield* changes;
}

export const blame: TableEndpoint<BlameParameters, BlameResult> = {
  summary: 'Every edit that added or removed a text',
  parameters: {
    text: text('One phrase, or what `match` says.'),
    match: choice(
      'Find the phrase in the source, in the text as it reads, or in either; or these very characters, or a regular expression.',
      ...['any', 'source', 'reading', 'exact', 'regex'],
    ),
    ...FILTER,
    ...EDIT,
    context: flag('Include the words before and after each change.'),
    limit: amount('Changes to return.', 1000, 5000),
    ...SUMMARIES,
  },
  required: ['text'],
  returns: 'BlameResult',
  isCostly: ({ context }) => context,
  answer: (index, { text, ...others }, call) => index.blame(text, { ...optionsOf(others), ...call }),
  csv: (index, { text, ...others }, call) =>
    csvRows(changesOf(index.blameAll(text, { ...optionsOf(others), ...call })), ...changeTable(others)),
};
