import type { History, Version } from '@vedic/query';
import { clip, table } from '../terminal/layout.js';
import { safeLine } from '../terminal/safe-text.js';
import { style } from '../terminal/style.js';
import { counted, minute, number } from '../terminal/units.js';
import { contributorOf } from './edit.js';

export function signed(change: number | null): string {
  if (!change) return change === 0 ? '0' : '';
  return change > 0 ? style.green(`+${number(change)}`) : style.red(`-${number(-change)}`);
}

export function marksOf({ tokens, revertsTo, reverted }: Pick<Version, 'tokens' | 'revertsTo' | 'reverted'>): string {
  const marks = [
    tokens === null && '[text hidden]',
    revertsTo !== null && `[revert to ${revertsTo}]`,
    reverted && '[reverted]',
  ];
  return style.yellow(marks.filter(Boolean).join(' '));
}

function versionRow(version: Version): string[] {
  const notes = [marksOf(version), style.dim(safeLine(version.comment ?? ''))];
  return [
    String(version.revisionId),
    minute(version.timestamp),
    version.tokens === null ? '?' : number(version.tokens),
    signed(version.change),
    contributorOf(version),
    notes.filter(Boolean).join(' '),
  ];
}

export function historyLines({ title, total, versions }: History): string[] {
  const part = versions.length < total ? `${number(versions.length)} of ` : '';
  const heading = ['Revision', 'Time (UTC)', 'Words', 'Change', 'By', 'Summary'].map(style.dim);
  return [
    `${style.bold(safeLine(title))}: ${part}${counted(total, 'version')}`,
    '',
    ...table('rlrrll', [heading, ...versions.map(versionRow)]).map(clip),
  ];
}
