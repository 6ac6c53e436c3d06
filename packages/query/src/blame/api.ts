import { Call, FILTER_OPTIONS, type OptionNames } from '../call/call.js';
import type { Snapshot } from '../reader/snapshot.js';
import { blame, blameAll } from './blame.js';
import type { BlameOptions, Blaming } from './types.js';

const BLAME_OPTIONS: OptionNames<BlameOptions> = {
  ...FILTER_OPTIONS,
  match: true,
  from: true,
  to: true,
  user: true,
  context: true,
  limit: true,
};

export function blaming(snapshot: () => Snapshot): Blaming {
  return {
    blame: (text, options) => blame(new Call(snapshot(), options, BLAME_OPTIONS), text),
    blameAll: (text, options) => blameAll(new Call<BlameOptions>(snapshot(), options, BLAME_OPTIONS), text),
  };
}
