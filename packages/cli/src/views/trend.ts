import type { Trend } from '@vedic/query';
import type { ComparedTrends } from '@vedic/query/tables';
import { bar, table, terminalWidth } from '../terminal/layout.js';
import { safeLine } from '../terminal/safe-text.js';
import { style } from '../terminal/style.js';
import { counted, number } from '../terminal/units.js';

const MOST_ROWS = 36;
const CHART_HEIGHT = 8;

/** One query's figures, by period. */
interface Line {
  name: string;
  values: number[];
}

function highest(values: number[]): number {
  return values.reduce((a, b) => Math.max(a, b), 0);
}

/** A row for each period, with a number and a bar for each query. */
function rowChart(periods: string[], lines: Line[], peak: number): string[] {
  const room = (terminalWidth() - periods[0].length) / lines.length - number(peak).length - 4;
  const width = Math.max(1, Math.min(Math.floor(room) - 1, lines.length > 1 ? 24 : 48));
  const rows = periods.map((period, i) => [
    period,
    ...lines.flatMap(({ values }) => [number(values[i]), style.cyan(bar(values[i] / peak, width))]),
  ]);
  const shortened = (name: string): string =>
    [...name].length > width ? `${[...name].slice(0, width - 1).join('')}…` : name;
  const heading = ['', ...lines.flatMap(({ name }) => ['', style.bold(shortened(name))])];
  return table(`l${'rl'.repeat(lines.length)}`, lines.length > 1 ? [heading, ...rows] : rows);
}

/** Years under the columns in which they begin, as many as fit. */
function yearAxis(columns: string[][]): string {
  let axis = '';
  for (const [i, column] of columns.entries()) {
    const start = column.find((period) => period.length === 4 || period.endsWith('-01'));
    if (start && i >= axis.length) axis = `${axis.padEnd(i)}${start.slice(0, 4)}  `;
  }
  return axis.trimEnd();
}

/** A chart for each query, one above the other and all to one scale. */
function* columnCharts(by: Trend['by'], periods: string[], lines: Line[], peak: number): Iterable<string> {
  const margin = number(peak).length;
  const span = Math.ceil(periods.length / (terminalWidth() - margin - 6));
  const count = Math.ceil(periods.length / span);
  const inColumns = <T>(items: T[]): T[][] =>
    Array.from({ length: count }, (_, i) => items.slice(i * span, (i + 1) * span));
  const rows = lines.length > 1 ? CHART_HEIGHT / 2 : CHART_HEIGHT;
  for (const { name, values } of lines) {
    if (lines.length > 1) yield style.bold(name);
    const heights = inColumns(values).map((column) => Math.ceil((highest(column) * rows * 8) / peak));
    for (let row = rows - 1; row >= 0; row--) {
      const cells = heights.map((eighths) => ' ▁▂▃▄▅▆▇█'[Math.min(Math.max(eighths - row * 8, 0), 8)]);
      const scale = row === rows - 1 ? `${number(peak)} ┤` : `${' '.repeat(margin)} │`;
      yield scale + style.cyan(cells.join('').trimEnd());
    }
    yield `${'0'.padStart(margin)} └${'─'.repeat(count)}`;
  }
  yield ' '.repeat(margin + 2) + yearAxis(inColumns(periods));
  if (span > 1) yield style.dim(`Each column is the highest of ${counted(span, by)}.`);
}

function summary(periods: string[], values: number[]): string {
  const most = highest(values);
  if (most === 0) return 'None in any period.';
  const [first, peak] = [periods[values.findIndex((value) => value > 0)], periods[values.indexOf(most)]];
  return `First in ${first}; most in ${peak} (${number(most)}); ${number(values.at(-1)!)} in ${periods.at(-1)}.`;
}

export function* trendLines({ by, points, series = [{ query: '', points }] }: ComparedTrends): Iterable<string> {
  const heading = points[0]?.occurrences === undefined ? 'Pages that matched' : 'Occurrences';
  const periods = points.map(({ period }) => period);
  const lines = series.map(({ query, points }) => ({
    name: safeLine(query),
    values: points.map(({ pages, occurrences = pages }) => occurrences),
  }));
  const peak = highest(lines.map(({ values }) => highest(values)));
  if (peak === 0) {
    const hasPages = series.some(({ points }) => points.some(({ pages }) => pages > 0));
    return yield hasPages
      ? 'Pages matched, but a clause about titles has no occurrences.'
      : `No page matched at the end of any ${by}.`;
  }
  yield* [style.bold(`${heading} at the end of each ${by}`), ''];
  yield* periods.length <= MOST_ROWS ? rowChart(periods, lines, peak) : columnCharts(by, periods, lines, peak);
  yield '';
  for (const { name, values } of lines) yield (lines.length > 1 ? `${name}: ` : '') + summary(periods, values);
}
