import type { Arguments } from './arguments.js';
import type { Options } from './kinds.js';

export type Format = 'text' | 'json' | 'jsonl' | 'csv';

export const JSON_OPTION = {
  json: { kind: 'switch', about: 'Answer in JSON, for programs' },
} as const satisfies Options;

export const FORMAT_OPTIONS = {
  ...JSON_OPTION,
  format: {
    kind: 'choice',
    choices: ['json', 'jsonl', 'csv'],
    about: 'Export the answer: as one JSON object, as one for each line, or as a table for a spreadsheet',
  },
} as const satisfies Options;

export function formatOf(args: Arguments): Format {
  args.forbidTogether('json', 'format');
  const { json, format } = args.read(FORMAT_OPTIONS);
  return format ?? (json ? 'json' : 'text');
}
