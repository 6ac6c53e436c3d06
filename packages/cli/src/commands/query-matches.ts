import type { Index, Match, MatchOptions } from '@vedic/query';
import { matchTable } from '@vedic/query/tables';
import type { Format } from '../arguments/shared-flags.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { Waiting } from '../terminal/long-question.js';
import type { Notes } from '../terminal/notes.js';
import { writeLines } from '../terminal/output.js';
import { counted } from '../terminal/units.js';
import { matchLines } from '../views/matches.js';

function exportMatches(format: 'jsonl' | 'csv', matches: Generator<Match>): Promise<void> {
  const first = matches.next();
  function* all(): Iterable<Match> {
    if (!first.done) yield first.value;
    yield* matches;
  }
  return exportRecords(format, all(), ...matchTable(first.value));
}

/** Streams the matches: all of them, unless there is a limit. */
export function writeMatches(
  index: Index,
  query: string,
  { limit = Infinity, ...options }: MatchOptions,
  format: Format,
  notes: Notes,
): Promise<void> {
  const waiting = new Waiting(notes.add);
  const found = waiting.forEach(waiting.for(() => index.matchesAll(query, { ...options, ...waiting.options })));
  let truncated = false;
  function* matches(): Generator<Match> {
    let count = 0;
    for (const match of found) {
      if ((truncated = count++ === limit))
        return notes.add(`There are more than ${counted(limit, 'match', 'matches')}. Leave out --limit for all.`);
      yield match;
    }
  }
  if (format === 'text') return writeLines(matchLines(matches()));
  if (format === 'json') return exportJson('matches', matches(), () => ({ truncated, notes: notes.all }));
  return exportMatches(format, matches());
}
