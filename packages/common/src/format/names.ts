// A page's name is stored with its first run. Neighbouring pages often have similar titles, so a record may share a
// prefix with the one before (front coding), for at most MAX_NAME_CHAIN pages in a row.
//
//   name   = title, [NAME_SEPARATOR, the title that it redirects to]
//   record = name  |  byte(SHARED_NAME + how many bytes it shares with the name before), the rest
//
// No UTF-8 character starts with such a byte, so the two forms cannot be confused.
import { damaged } from '../errors.js';
import {
  COLUMN_NAME,
  COLUMN_PART,
  MAX_NAME_CHAIN,
  MAX_SHARED_NAME_BYTES,
  NAME_SEPARATOR,
  SHARED_NAME,
} from './constants.js';
import type { PackedTable } from './packed-table.js';
import type { SectionSource } from './sections.js';
import type { Timeline } from './timeline.js';

interface NameRecord {
  shared: number;
  /** Where the rest is. */
  start: number;
  end: number;
}

function recordOf(source: SectionSource, runs: PackedTable, firstRun: number): NameRecord {
  const [start, end] = [runs.get(COLUMN_NAME, firstRun), runs.get(COLUMN_NAME, firstRun + 1)];
  const shared = start < end ? source.readFixed('names', start, 1) - SHARED_NAME : 0;
  return shared > 0 && shared <= MAX_SHARED_NAME_BYTES ? { shared, start: start + 1, end } : { shared: 0, start, end };
}

function nameBytes(source: SectionSource, runs: PackedTable, firstRun: number): Buffer {
  const own = recordOf(source, runs, firstRun);
  const rest = source.read('names', own.start, own.end);
  if (own.shared === 0) return rest;
  const name = Buffer.allocUnsafe(own.shared + rest.length);
  name.set(rest, own.shared);
  for (let missing = own.shared, run = firstRun, chain = 0; missing > 0; chain++) {
    if (chain === MAX_NAME_CHAIN || run === 0) throw damaged('a title leans on one that is not there');
    run -= 1 + runs.get(COLUMN_PART, run - 1);
    const { shared, start } = recordOf(source, runs, run);
    for (; missing > shared; missing--) name[missing - 1] = source.readFixed('names', start + missing - 1 - shared, 1);
  }
  return name;
}

export function readName(
  source: SectionSource,
  runs: PackedTable,
  firstRun: number,
): Pick<Timeline, 'title' | 'redirect'> {
  const name = nameBytes(source, runs, firstRun);
  const separator = name.indexOf(NAME_SEPARATOR);
  if (separator < 0) return { title: name.toString(), redirect: null };
  return { title: name.toString('utf8', 0, separator), redirect: name.toString('utf8', separator + 1) };
}
