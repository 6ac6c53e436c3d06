// Notes on what a query probably meant, where it says something else.
import type { Site, TokenRule } from '@vedic/common';
import type { Parse, Step } from './grammar.js';
import type { Dialect, Item } from './items.js';
import { keywordNote } from './keyword-notes.js';
import { operatorNotes } from './operator-notes.js';
import { markupAt, punctuationNote } from './punctuation-notes.js';

/** Without a limit, a pasted paragraph could get a note for every other word. */
const MAX_NOTES = 4;

/** A query at every stage of its reading. */
export interface ReadQuery extends Parse {
  text: string;
  items: Item[];
  steps: Step[];
  rule: TokenRule;
  site: Site;
  dialect: Dialect;
}

export function misreadings(read: ReadQuery): string[] {
  const { text, items, steps, rule, site, dialect } = read;
  const notes = new Set(operatorNotes(text, items, steps, read.operators));
  if (/^[a-zA-Z\d "]*$/.test(text)) return [...notes];
  const clauses = new Map(steps.map(({ start, clause }) => [start, clause]));
  const canAdvise = dialect.keywords.length > 0;
  let notedUntil = 0;
  for (const item of items) {
    if (item.start < notedUntil || item.kind === 'open' || item.kind === 'close' || notes.size >= MAX_NOTES) continue;
    const clause = clauses.get(item.start) ?? null;
    const markup = canAdvise && !item.keyword ? markupAt(text, item, site) : null;
    notedUntil = markup?.end ?? 0;
    const note =
      markup?.note ??
      keywordNote(text, item, clause, site, dialect) ??
      punctuationNote(text, item, clause, rule, canAdvise);
    if (note) notes.add(note);
  }
  return [...notes];
}
