import { Call, FILTER_OPTIONS, type OptionNames } from '../call/call.js';
import type { Snapshot } from '../reader/snapshot.js';
import { authors } from './authors.js';
import { activity, survivingWords } from './contributors.js';
import { edits, editsAll } from './edits/edits.js';
import type { ActivityOptions, AllEditsOptions, EditsOptions, People, SurvivingOptions } from './types.js';

const EDIT_FILTERS: OptionNames<ActivityOptions> = {
  ...FILTER_OPTIONS,
  from: true,
  to: true,
  user: true,
  summary: true,
  added: true,
  removed: true,
};
const PAGING = { offset: true, limit: true } as const;
const EDITS_OPTIONS: OptionNames<EditsOptions> = { ...EDIT_FILTERS, ...PAGING, text: true };
const ALL_EDITS_OPTIONS: OptionNames<AllEditsOptions> = { ...EDIT_FILTERS, text: true, order: true };
const SURVIVING_OPTIONS: OptionNames<SurvivingOptions> = { ...FILTER_OPTIONS, ...PAGING };

export function people(snapshot: () => Snapshot): People {
  return {
    authors: (name, options) => authors(new Call(snapshot(), options, {}), name),
    edits: (options) => edits(new Call(snapshot(), options, EDITS_OPTIONS)),
    editsAll: (options) => editsAll(new Call(snapshot(), options, ALL_EDITS_OPTIONS)),
    activity: (options) => activity(new Call(snapshot(), options, EDIT_FILTERS)),
    survivingWords: (user, options) => survivingWords(new Call(snapshot(), options, SURVIVING_OPTIONS), user),
  };
}
