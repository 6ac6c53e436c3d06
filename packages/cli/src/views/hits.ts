import type { Hit, Period, SearchOptions, SearchResult, TitleMatch } from '@vedic/query';
import type { Naming } from '@vedic/query/options';
import { wrap } from '../terminal/layout.js';
import { terminal } from '../terminal/output.js';
import { safeLine } from '../terminal/safe-text.js';
import { style } from '../terminal/style.js';
import { counted, day, number } from '../terminal/units.js';
import { describeEdit } from './edit.js';
import { highlighted } from './snippet.js';

const PERIODS_SHOWN = 3;

function describePeriod({ from, to }: Period): string {
  if (to === null) return `${day(from)} to now`;
  return day(from) === day(to) ? `briefly on ${day(from)}` : `${day(from)} to ${day(to)}`;
}

function describePeriods(periods: Period[], matchesNow: boolean): string {
  const spans = periods.map(describePeriod);
  if (spans.length > PERIODS_SHOWN) spans.splice(1, spans.length - 2, `${number(spans.length - 2)} more periods`);
  return `${matchesNow ? style.green('Still matches') : style.red('No longer matches')}. Matched ${spans.join(', ')}`;
}

function* hitLines(hit: Hit, rank: number): Iterable<string> {
  const label = `${rank}. `;
  const indent = ' '.repeat(label.length);
  // Patterns and titles do not score.
  const score = hit.score > 0 ? `score ${hit.score.toFixed(2)}` : '';
  const order = hit.firstMatch ? `first matched ${day(hit.firstMatch)}` : score;
  const title = label + style.bold(safeLine(hit.title));
  const mark = hit.reverted ? `${style.dim(',')} ${style.red('reverted')}` : '';
  if (!hit.snippet) return yield `${title}  ${style.dim(describeEdit(hit))}${mark}${style.dim(order && `, ${order}`)}`;
  yield order ? `${title}  ${style.dim(order)}` : title;
  yield indent + style.dim(describeEdit(hit)) + mark;
  yield* wrap(highlighted(hit.snippet), indent);
  if (hit.periods) yield* wrap(describePeriods(hit.periods, hit.matchesNow ?? false), indent);
  if (hit.url) yield indent + style.cyan(safeLine(hit.url));
  yield '';
}

function titleLines(titles: TitleMatch[]): string[] {
  if (titles.length === 0) return [];
  const lines = titles.map(({ title, redirectedFrom }) => {
    const origin = redirectedFrom === null ? '' : style.dim(` (from ${safeLine(redirectedFrom)})`);
    return `  ${style.bold(safeLine(title))}${origin}`;
  });
  return ['Titles with these words:', ...lines, ''];
}

function noMatch({ at, from, to, latest, gone, skipReverted }: SearchOptions): string {
  if (gone) return 'No page has matched and then stopped matching.';
  if (at ?? from ?? to ?? latest) return 'No page matches at that time.';
  return skipReverted ? 'No page matches, in any version that lasted.' : 'No page matches, in any version.';
}

function* revertedLines({ hits, onlyReverted = 0, totalIsExact }: SearchResult, name: Naming): Iterable<string> {
  const pages = counted(onlyReverted, 'other page matches', 'other pages match');
  if (onlyReverted > 0) yield `${totalIsExact ? '' : 'At least '}${pages} only in versions that were reverted.`;
  if (hits.some(({ reverted }) => reverted)) yield style.dim(`To leave out reverted versions: ${name('skipReverted')}`);
}

export function* resultLines(result: SearchResult, options: SearchOptions, name: Naming): Iterable<string> {
  const { titles, hits, total, totalIsExact, ms } = result;
  const first = (options.offset ?? 0) + 1;
  const last = first + hits.length - 1;
  yield* titleLines(titles);
  for (const [i, hit] of hits.entries()) yield* hitLines(hit, first + i);

  let summary = `${totalIsExact ? '' : 'At least '}${counted(total, 'page matches', 'pages match')}.`;
  if (total === 0 && totalIsExact) summary = noMatch(options);
  else if (hits.length === 0 && first > 1) summary += ' There are no more hits.';
  else if (hits.length > 0 && (last < total || !totalIsExact)) summary += ` For more: ${name('offset', String(last))}`;
  // Only a terminal gets the time, so that saved output can be compared.
  yield summary + (terminal ? style.dim(` (${ms.toFixed(1)} ms)`) : '');
  yield* revertedLines(result, name);
}

export function* allHitLines(hits: Iterable<Hit>, options: SearchOptions): Iterable<string> {
  const offset = options.offset ?? 0;
  let rank = offset;
  for (const hit of hits) yield* hitLines(hit, ++rank);
  if (rank > offset) yield `${counted(rank, 'page matches', 'pages match')}.`;
  else yield offset > 0 ? 'There are no more hits.' : noMatch(options);
}
