import type { PageFilter } from '@vedic/query';
import type { Arguments } from './arguments.js';
import type { Flags } from './command.js';

export type Format = 'text' | 'json' | 'jsonl' | 'csv';

export const SORT_ORDERS = ['score', 'oldest', 'newest'] as const;

export const JSON_FLAG: Flags = { json: { help: 'Answer in JSON' } };

export const FORMAT_FLAGS: Flags = {
  ...JSON_FLAG,
  format: { value: 'jsonl|csv', help: 'Export one record a line' },
};

export const FILTER_FLAGS: Flags = {
  namespace: { value: 'NS', repeats: true, help: 'Only pages in this namespace, by name or number; repeatable' },
  page: { value: 'TITLE', help: 'Only this page' },
};

export const RESOURCE_FLAGS: Flags = {
  threads: { value: 'N', help: 'Threads to use (default: every core that --memory allows)' },
  memory: { value: 'SIZE', help: 'Bound on memory, such as 512M or 1.5G (default 1G)' },
};

export function formatOf(args: Arguments): Format {
  args.forbidTogether('json', 'format');
  return args.choice('format', ['json', 'jsonl', 'csv']) ?? (args.has('json') ? 'json' : 'text');
}

export function filterOf(args: Arguments): PageFilter {
  const namespaces = args.texts('namespace')?.map((text) => (/^-?\d+$/.test(text) ? Number(text) : text));
  return { namespaces, page: args.text('page') };
}
