import type { Stats } from '@vedic/query';
import type { BuildResult, UpdateResult } from '../jobs.js';
import { bar, table } from '../terminal/layout.js';
import { safeLine } from '../terminal/safe-text.js';
import { style } from '../terminal/style.js';
import { counted, day, duration, number, percent, size } from '../terminal/units.js';

const STRUCTURES = {
  lexicon: 'Lexicon',
  nonPositional: 'Non-positional index',
  positional: 'Positional index',
  text: 'Text of every version',
  metadata: 'Metadata',
} as const;

function countLines(stats: Stats): string[] {
  const { site, firstTimestamp, lastTimestamp, unknownTexts } = stats;
  const rows = [
    ['Wiki', safeLine([site.name, site.baseUrl].filter(Boolean).join(', '))],
    ['History', firstTimestamp && lastTimestamp ? `${day(firstTimestamp)} to ${day(lastTimestamp)}` : ''],
    ['Pages', number(stats.pages)],
    [
      'Versions',
      number(stats.versions) + (unknownTexts ? ` (${number(unknownTexts)} with hidden or missing text)` : ''),
    ],
    ['Raw text', `${size(stats.textBytes)}, ${counted(stats.tokens, 'word')}, ${number(stats.terms)} distinct`],
  ];
  return table(
    'll',
    rows.filter(([, value]) => value),
  );
}

function sizeLines({ bytes, textBytes }: Stats): string[] {
  const rows = Object.entries(STRUCTURES).map(([key, name]) => {
    const part = bytes[key as keyof typeof STRUCTURES];
    return [name, size(part), percent(part, textBytes), style.cyan(bar(part / bytes.total, 28))];
  });
  return table('lrrl', [
    ['Structure', 'Size', 'Of raw text'].map(style.dim),
    ...rows,
    ['Whole index', size(bytes.total), percent(bytes.total, textBytes)].map(style.bold),
  ]);
}

export function statsLines(stats: Stats): string[] {
  return [...countLines(stats), '', ...sizeLines(stats)];
}

/** `deed` says what was done, and `idle` what to say if nothing was. */
function summaryLines(result: BuildResult, ms: number, deed: string, idle: string, news = ''): string[] {
  const { tasks, warnings, upToDate } = result;
  const work =
    tasks.reused > 0
      ? `Reused ${number(tasks.reused)} of ${counted(tasks.total, 'task')} from an earlier attempt.`
      : `Ran ${counted(tasks.total, 'task')}, reused none.`;
  const outcome = upToDate ? idle : `${style.green(deed)} in ${duration(ms)}${news}. ${work}`;
  const warned = warnings.length > 0 ? [style.yellow(`It gave ${counted(warnings.length, 'warning')}.`)] : [];
  return [outcome, ...warned, '', ...statsLines(result)];
}

export function buildSummaryLines(result: BuildResult, directory: string, ms: number): string[] {
  const name = safeLine(directory);
  const idle = `${style.green(`${name} is up to date`)}, so nothing was done. --force builds it again.`;
  return summaryLines(result, ms, `Built ${name}`, idle);
}

export function updateSummaryLines(result: UpdateResult, directory: string, ms: number): string[] {
  const name = safeLine(directory);
  const news = `: ${counted(result.added, 'version')} added, ${number(result.removed)} removed`;
  return summaryLines(
    result,
    ms,
    `Updated ${name}`,
    `${style.green(`${name} is up to date`)}: there was nothing new.`,
    news,
  );
}

export function upgradeSummaryLines(result: BuildResult, directory: string, ms: number): string[] {
  const name = safeLine(directory);
  return summaryLines(
    result,
    ms,
    `Upgraded ${name}`,
    `${style.green(`${name} is in the current format`)}, so nothing was done.`,
  );
}
