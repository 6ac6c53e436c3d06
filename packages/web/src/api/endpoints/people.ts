import type { Activity, Authorship, EditsResult, SurvivingWords } from '@vedic/query';
import { csvRows, editTable } from '@vedic/query/tables';
import type { Endpoint, TableEndpoint } from '../endpoint.js';
import {
  EDIT,
  type EditParameters,
  FILTER,
  type FilterParameters,
  flag,
  optionsOf,
  paging,
  type Paging,
  SUMMARIES,
  type SummaryParameters,
  text,
  USER,
  VERSION,
  versionName,
  type VersionParameters,
} from '../parameters.js';
import type { Fields } from '../schema.js';

export const authors: Endpoint<VersionParameters & SummaryParameters, Authorship> = {
  summary: 'Who wrote each word of a version',
  parameters: { ...VERSION, ...SUMMARIES },
  required: [],
  returns: 'Authorship',
  isCostly: () => true,
  answer: (index, parameters, call) => index.authors(versionName(parameters), call),
};

export interface EditFilterParameters extends EditParameters, FilterParameters {
  summary?: string;
  added?: string;
  removed?: string;
}

const EDIT_FILTER: Fields<EditFilterParameters> = {
  ...EDIT,
  summary: text('A query that the summary matches.'),
  added: text('Only edits that added this text.'),
  removed: text('Only edits that removed this text.'),
  ...FILTER,
};

export const edits: TableEndpoint<EditFilterParameters & Paging & SummaryParameters & { text?: boolean }, EditsResult> =
  {
    summary: 'The edits that pass every filter, newest first',
    parameters: {
      ...EDIT_FILTER,
      text: flag('Include what each edit added and removed, and how much of it is left.'),
      ...paging('Edits', 50, 5000, 100_000),
      ...SUMMARIES,
    },
    required: [],
    returns: 'EditsResult',
    isCostly: (parameters) => parameters.text,
    answer: (index, parameters, call) => index.edits({ ...optionsOf(parameters), ...call }),
    csv: (index, parameters, call) =>
      csvRows(index.editsAll({ ...optionsOf(parameters), ...call }), ...editTable(parameters)),
  };

export const activity: Endpoint<EditFilterParameters, Activity> = {
  summary: 'The edits that pass every filter, counted by month',
  parameters: EDIT_FILTER,
  required: [],
  returns: 'Activity',
  isCostly: () => true,
  answer: (index, parameters, call) => index.activity({ ...optionsOf(parameters), ...call }),
};

export const surviving: Endpoint<FilterParameters & Paging & { user: string[] }, SurvivingWords> = {
  summary: "How much of a contributor's writing the pages that they edited have now",
  parameters: { user: USER, ...FILTER, ...paging('Pages', 20, 100) },
  required: ['user'],
  returns: 'SurvivingWords',
  isCostly: () => true,
  answer: (index, { user, ...others }, call) => index.survivingWords(user, { ...optionsOf(others), ...call }),
};
