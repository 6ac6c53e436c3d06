import type { Hit, Period, SearchOptions, SearchResult, Snippet } from '@vedic/query';
import { wrap } from '../terminal/layout.js';
import { terminal } from '../terminal/output.js';
import { safeLine } from '../terminal/safe-text.js';
import { style } from '../terminal/style.js';
import { counted, day, number } from '../terminal/units.js';
import { describeEdit } from './edit.js';

const PERIODS_SHOWN = 3;

function highlighted({ text, highlights }: Snippet): string {
  let line = '';
  let end = 0;
  for (const [from, to] of highlights) {
    const match = safeLine(text.slice(from, to));
    line += safeLine(text.slice(end, from)) + (style.coloured ? style.bold(style.yellow(match)) : `«${match}»`);
    end = to;
  }
  // Neighbouring matches, such as the words of a phrase, read better as one.
  return (line + safeLine(text.slice(end))).replace(/»( ?)«/g, (marks, gap) => (style.coloured ? marks : gap));
}

function describePeriod({ from, to }: Period): string {
  if (to === null) return `${day(from)} to now`;
  return day(from) === day(to) ? `briefly on ${day(from)}` : `${day(from)} to ${day(to)}`;
}

function describePeriods(periods: Period[], matchesNow: boolean): string {
  const spans = periods.map(describePeriod);
  if (spans.length > PERIODS_SHOWN) spans.splice(1, spans.length - 2, `${number(spans.length - 2)} more periods`);
  return `${matchesNow ? style.green('Still matches') : style.red('No longer matches')}: ${spans.join(', ')}`;
}

function* hitLines(hit: Hit, rank: number): Iterable<string> {
  const label = `${rank}. `;
  const indent = ' '.repeat(label.length);
  const order = hit.firstMatch ? `first matched ${day(hit.firstMatch)}` : `score ${hit.score.toFixed(2)}`;
  const heading = `${label}${style.bold(safeLine(hit.title))}  ${style.dim(`${describeEdit(hit)}, ${order}`)}`;
  if (!hit.snippet) return yield heading;
  yield `${label}${style.bold(safeLine(hit.title))}  ${style.dim(order)}`;
  yield indent + style.dim(describeEdit(hit));
  yield* wrap(highlighted(hit.snippet), indent);
  if (hit.periods) yield* wrap(describePeriods(hit.periods, hit.matchesNow ?? false), indent);
  if (hit.url) yield indent + style.cyan(safeLine(hit.url));
  yield '';
}

function noMatch({ at, from, to, latest }: SearchOptions): string {
  return (at ?? from ?? to ?? latest) ? 'No page matches at that time.' : 'No page matches, in any version.';
}

/** `howToPage` says what to type for the hits from an offset on. */
export function* resultLines(
  { hits, total, totalIsExact, ms }: SearchResult,
  options: SearchOptions,
  howToPage: (offset: number) => string,
): Iterable<string> {
  const first = (options.offset ?? 0) + 1;
  const last = first + hits.length - 1;
  for (const [i, hit] of hits.entries()) yield* hitLines(hit, first + i);

  let summary = `${totalIsExact ? '' : 'At least '}${counted(total, 'page matches', 'pages match')}.`;
  if (total === 0 && totalIsExact) summary = noMatch(options);
  else if (hits.length === 0 && first > 1) summary += ' There are no more hits.';
  else if (hits.length > 0 && (last < total || !totalIsExact)) summary += ` For more: ${howToPage(last)}`;
  // Only a terminal gets the time, so that saved output can be compared.
  yield summary + (terminal ? style.dim(` (${ms.toFixed(1)} ms)`) : '');
}

export function* allHitLines(hits: Iterable<Hit>, options: SearchOptions): Iterable<string> {
  const offset = options.offset ?? 0;
  let rank = offset;
  for (const hit of hits) yield* hitLines(hit, ++rank);
  if (rank > offset) yield `${counted(rank, 'page matches', 'pages match')}.`;
  else yield offset > 0 ? 'There are no more hits.' : noMatch(options);
}
