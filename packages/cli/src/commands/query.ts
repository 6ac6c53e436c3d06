import type { Hit, Index, SearchOptions } from '@vedic/query';
import type { Arguments } from '../arguments/arguments.js';
import type { Command } from '../arguments/command.js';
import { FILTER_FLAGS, filterOf, FORMAT_FLAGS, formatOf, SORT_ORDERS, type Format } from '../arguments/shared-flags.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { terminal, writeJson, writeLines } from '../terminal/output.js';
import { allHitLines, resultLines } from '../views/hits.js';
import { askOnce, withIndex } from '../with-index.js';
import { runBatch } from './query-batch.js';
import { runPrompt } from './query-prompt.js';

const COLUMNS = ['pageId', 'title', 'namespace', 'revisionId', 'timestamp', 'bm25', 'score'];
const DETAIL_COLUMNS = ['contributor', 'comment', 'snippet', 'periods', 'matchesNow', 'url'];

function searchOptionsOf(args: Arguments): SearchOptions {
  args.forbidTogether('snippets', 'no-snippets');
  return {
    ...filterOf(args),
    at: args.text('at'),
    from: args.text('from'),
    to: args.text('to'),
    latest: args.has('latest') || undefined,
    limit: args.integer('limit'),
    offset: args.integer('offset'),
    rerank: args.integer('rerank'),
    sort: args.choice('sort', SORT_ORDERS),
    count: args.has('count'),
    snippets: args.has('batch') ? args.has('snippets') : !args.has('no-snippets'),
  };
}

function exportHits(format: 'jsonl' | 'csv', hits: Iterable<Hit>, options: SearchOptions): Promise<void> {
  const byFirstMatch = (options.sort ?? 'score') !== 'score';
  const columns = [...COLUMNS, ...(byFirstMatch ? ['firstMatch'] : []), ...(options.snippets ? DETAIL_COLUMNS : [])];
  return exportRecords(format, hits, columns, (hit) => ({
    ...hit,
    snippet: hit.snippet?.text,
    periods: hit.periods?.map(({ from, to }) => `${from}/${to ?? '..'}`).join(' '),
  }));
}

function writeBest(index: Index, text: string, options: SearchOptions, format: Format): Promise<void> {
  const result = index.search(text, options);
  if (format === 'text') return writeLines(resultLines(result, options, (next) => `--offset ${next}`));
  return format === 'json' ? writeJson(result) : exportHits(format, result.hits, options);
}

function writeAll(index: Index, text: string, options: SearchOptions, format: Format): Promise<void> {
  const start = performance.now();
  const hits = index.searchAll(text, options);
  if (format === 'text') return writeLines(allHitLines(hits, options));
  if (format !== 'json') return exportHits(format, hits, options);
  return exportJson('hits', hits, (count) => ({
    // The hits passed over may be fewer than the offset.
    total: options.offset ? index.search(text, { ...options, limit: 1, count: true }).total : count,
    totalIsExact: true,
    ms: performance.now() - start,
  }));
}

async function run(args: Arguments): Promise<void> {
  args.forbidTogether('all', 'limit', 'batch');
  const options = searchOptionsOf(args);
  const format = formatOf(args);
  if (args.has('batch')) {
    if (format === 'csv') throw new WrongCall('--batch answers in JSON lines, so it cannot be used with --format csv.');
    const file = args.required('batch');
    return withIndex(args.directory(), (index) => runBatch(index, file, options));
  }
  if (args.positionals.length === 1 && format === 'text' && !args.has('all') && terminal && process.stdin.isTTY) {
    return runPrompt(args.directory(), options);
  }
  const [directory, text] = args.directoryAndText('QUERY');
  if (args.has('all')) return withIndex(directory, (index) => writeAll(index, text, options, format));
  return askOnce(directory, (index) => writeBest(index, text, options, format));
}

export const query: Command = {
  name: 'query',
  usage: 'DIR [QUERY...] [options]',
  summary: 'Find the pages that match, now or at any time',
  takesText: true,
  flags: {
    at: { value: 'TIME', help: 'Search the wiki as it was at this time' },
    from: { value: 'TIME', help: 'Search the versions live at or after this time' },
    to: { value: 'TIME', help: 'Search the versions written up to this time' },
    latest: { help: 'Search only the newest version of each page' },
    ...FILTER_FLAGS,
    limit: { value: 'N', help: 'Hits to show (default 10)' },
    offset: { value: 'N', help: 'Hits to pass over first' },
    all: { help: 'Stream every hit' },
    sort: { value: 'ORDER', help: 'score (default), or by first match: oldest or newest' },
    rerank: { value: 'N', help: 'Best hits to rerank by proximity (default 50; 0 for none)' },
    count: { help: 'Count the matching pages exactly' },
    snippets: { help: 'Add snippets, periods and links to --batch answers' },
    'no-snippets': { help: 'Leave out snippets, periods and links' },
    batch: { value: 'FILE', help: 'Answer one JSON query a line; - is standard input' },
    ...FORMAT_FLAGS,
  },
  notes:
    'In a query, a b needs both words, "a b" is a phrase, a OR b needs either, and -a excludes. ' +
    'A TIME is UTC and may be partial: 2007, 2007-06, 2007-06-15T12:00. ' +
    'With no QUERY, a terminal gets a prompt.',
  examples: [
    'vedic query wiki-index lighthouse keeper --at 2012',
    `vedic query wiki-index '"tidal power" OR diesel -ferry' --latest`,
    'vedic query wiki-index storm --all --format csv > storm.csv',
    `echo '{"query":"storm","at":"2014"}' | vedic query wiki-index --batch -`,
  ],
  run,
};
