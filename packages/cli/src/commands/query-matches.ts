import type { Index, Match, MatchOptions } from '@vedic/query';
import { matchRecords } from '@vedic/query/tables';
import type { Format } from '../arguments/formats.js';
import { exportJson, exportRecords } from '../terminal/export.js';
import { Waiting } from '../terminal/long-question.js';
import type { Notes } from '../terminal/notes.js';
import { writeLines } from '../terminal/output.js';
import { counted } from '../terminal/units.js';
import { matchLines } from '../views/matches.js';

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
  return exportRecords(format, ...matchRecords(matches()));
}
