import type { Index, MatchOptions, SearchOptions } from '@vedic/query';
import { hitTable } from '@vedic/query/tables';
import type { Arguments } from '../arguments/arguments.js';
import type { Command } from '../arguments/command.js';
import { FILTER_FLAGS, filterOf, FORMAT_FLAGS, formatOf, SORT_ORDERS, type Format } from '../arguments/shared-flags.js';
import { WrongCall } from '../arguments/wrong-call.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { TIME_LIMIT_FLAG, timeLimitOf, Waiting } from '../terminal/long-question.js';
import type { Notes } from '../terminal/notes.js';
import { terminal, writeJson, writeLines } from '../terminal/output.js';
import { allHitLines, resultLines, type Advice } from '../views/hits.js';
import { withIndex } from '../with-index.js';
import { runBatch } from './query-batch.js';
import { writeMatches } from './query-matches.js';
import { runPrompt } from './query-prompt.js';
import { directoryAndQuery, noteIfValueWasCut, SYNTAX_HELP } from './query-text.js';

const FLAG_ADVICE: Advice = { more: (offset) => `--offset ${offset}`, skipReverted: '--skip-reverted' };

/** What chooses the versions, for hits and for matches alike. */
function selectionOf(args: Arguments): MatchOptions {
  return {
    ...filterOf(args),
    at: args.text('at'),
    from: args.text('from'),
    to: args.text('to'),
    latest: args.has('latest') || undefined,
    skipReverted: args.has('skip-reverted'),
    gone: args.has('gone'),
    limit: args.integer('limit'),
    timeLimitMs: timeLimitOf(args),
  };
}

function searchOptionsOf(args: Arguments): SearchOptions {
  args.forbidTogether('snippets', 'no-snippets');
  return {
    ...selectionOf(args),
    offset: args.integer('offset'),
    rerank: args.integer('rerank'),
    sort: args.choice('sort', SORT_ORDERS),
    count: args.has('count'),
    snippets: args.has('batch') ? args.has('snippets') : !args.has('no-snippets'),
  };
}

function writeBest(index: Index, text: string, options: SearchOptions, format: Format, notes: Notes): Promise<void> {
  // Nothing in an export shows that there are more hits than the default limit lets through.
  const mayHideHits = (format === 'jsonl' || format === 'csv') && options.limit === undefined;
  const waiting = new Waiting(notes.add);
  const found = waiting.for(() =>
    index.search(text, { ...options, ...waiting.options, count: options.count || mayHideHits }),
  );
  noteIfValueWasCut(text, found.total > 0 || !found.totalIsExact, notes);
  const result = notes.into(found);
  if (format === 'text') return writeLines(resultLines(result, options, FLAG_ADVICE));
  if (format === 'json') return writeJson(result);
  if (mayHideHits)
    notes.addIfCut({ shown: result.hits.length, total: result.total, noun: 'hit', offset: options.offset });
  return exportRecords(format, result.hits, ...hitTable(options));
}

function writeAll(index: Index, text: string, options: SearchOptions, format: Format, notes: Notes): Promise<void> {
  const start = performance.now();
  const waiting = new Waiting(notes.add);
  const hits = waiting.forEach(waiting.for(() => index.searchAll(text, { ...options, ...waiting.options })));
  if (format === 'text') return writeLines(allHitLines(hits, options));
  if (format !== 'json') return exportRecords(format, hits, ...hitTable(options));
  return exportJson('hits', hits, (count) => ({
    // The hits passed over may be fewer than the offset.
    total: options.offset ? index.search(text, { ...options, limit: 1, count: true }).total : count,
    totalIsExact: true,
    ms: performance.now() - start,
    notes: notes.all,
  }));
}

async function run(args: Arguments): Promise<void> {
  args.forbidTogether('all', 'limit', 'batch');
  args.forbidTogether('only-matching', 'batch', 'offset', 'sort', 'rerank', 'count');
  const options = searchOptionsOf(args);
  const format = formatOf(args);
  if (args.has('batch')) {
    if (format === 'csv') throw new WrongCall('--batch answers in JSON lines, so it cannot be used with --format csv.');
    const file = args.required('batch');
    return withIndex(args.directory(), (index) => runBatch(index, file, options));
  }
  const isStream = args.has('all') || args.has('only-matching');
  if (args.positionals.length === 1 && format === 'text' && !isStream && terminal && process.stdin.isTTY) {
    return runPrompt(args.directory(), options);
  }
  const [directory, text] = directoryAndQuery(args);
  return withIndex(directory, (index) => {
    if (args.has('only-matching')) return writeMatches(index, text, selectionOf(args), format, args.notes);
    return (args.has('all') ? writeAll : writeBest)(index, text, options, format, args.notes);
  });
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
    'skip-reverted': { help: 'Leave out versions that were soon reverted, such as vandalism' },
    gone: { help: 'Only pages that matched once and no longer do' },
    ...FILTER_FLAGS,
    limit: { value: 'N', help: 'Hits to show (default 10)' },
    offset: { value: 'N', help: 'Hits to pass over first' },
    all: { help: 'Stream every hit' },
    sort: { value: 'ORDER', help: 'score (default), or by first match: oldest or newest' },
    rerank: { value: 'N', help: 'Best hits to rerank by proximity (default 50; 0 for none)' },
    count: { help: 'Count the matching pages exactly' },
    snippets: { help: 'Add snippets, periods and links to --batch answers' },
    'no-snippets': { help: 'Leave out snippets, periods and links' },
    'only-matching': { help: 'List each match of a pattern, and the edits that added and removed it' },
    batch: { value: 'FILE', help: 'Answer one JSON query a line; - is standard input' },
    ...TIME_LIMIT_FLAG,
    ...FORMAT_FLAGS,
  },
  notes:
    `In a query, ${SYNTAX_HELP} ` +
    'A TIME is UTC and may be partial: 2007, 2007-06, 15 June 2007, 2007-06-15T12:00. ' +
    'With no QUERY, a terminal gets a prompt.',
  examples: [
    'vedic query wiki-index lighthouse keeper --at 2012',
    `vedic query wiki-index '"tidal power" OR diesel -ferry' --latest`,
    'vedic query wiki-index storm --all --format csv > storm.csv',
    `vedic query wiki-index 'insource:/(?P<size>[0-9,]+) (kW|MW)/' --only-matching --format csv`,
    `echo '{"query":"storm","at":"2014"}' | vedic query wiki-index --batch -`,
  ],
  run,
};
